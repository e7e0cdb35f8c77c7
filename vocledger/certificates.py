"""The installation's own certificate authority, and the server's certificate, for HTTPS on a plant's network.

Phones are asked to trust the authority. So it is confined to private addresses and this server's names: whoever got
its key still could not pose as a bank.
"""

import datetime as dt
import ipaddress
from collections.abc import Sequence
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.conf import settings

from ledger.durable import written_whole

_PRIVATE = [ipaddress.ip_network(each) for each in ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "127.0.0.0/8")]
_AUTHORITY_LIFE = dt.timedelta(days=20 * 365)
_SERVER_LIFE = dt.timedelta(days=397)  # the longest that every browser takes; it is made anew each day
_PEM = serialization.Encoding.PEM
_USES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment", "key_agreement"),
    *("key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)


def _file(name: str) -> Path:
    return Path(settings.DATA_FOLDER) / "https" / f"{name}.pem"


def authority() -> x509.Certificate | None:
    path = _file("authority")
    return x509.load_pem_x509_certificate(path.read_bytes()) if path.exists() else None


def fingerprint(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex(" ").upper()


def issue(address: str, other_names: Sequence[str]) -> Path:
    """Writes the server's key and certificate. The authority is kept while it can vouch for `address`."""
    names = [_general_name(name) for name in dict.fromkeys([address, *other_names])]
    issuer = authority()
    if not issuer or not _vouches(issuer, names[0]) or issuer.not_valid_after_utc < _now() + _SERVER_LIFE:
        issuer = _new_authority(names)
    issuer_key = serialization.load_pem_private_key(_file("authority").read_bytes(), None)
    assert isinstance(issuer_key, ec.EllipticCurvePrivateKey)
    key = ec.generate_private_key(ec.SECP256R1())
    certificate = (
        _draft(_name("VOC Ledger server"), issuer.subject, key, _SERVER_LIFE)
        .add_extension(x509.SubjectAlternativeName([name for name in names if _vouches(issuer, name)]), False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), True)
        .add_extension(_usage("digital_signature"), True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer_key.public_key()), False)
        .sign(issuer_key, hashes.SHA256())
    )
    return _save("server", certificate, key)


def _new_authority(names: Sequence[x509.GeneralName]) -> x509.Certificate:
    key, subject = ec.generate_private_key(ec.SECP256R1()), _name(f"VOC Ledger {_now():%Y-%m-%d %H:%M}")
    networks = [*_PRIVATE, *(ipaddress.ip_network(name.value) for name in names if isinstance(name, x509.IPAddress))]
    hosts = {x509.DNSName("localhost"), *(name for name in names if isinstance(name, x509.DNSName))}
    certificate = (
        _draft(subject, subject, key, _AUTHORITY_LIFE)
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), True)
        .add_extension(_usage("key_cert_sign", "crl_sign"), True)
        .add_extension(x509.NameConstraints([*map(x509.IPAddress, networks), *hosts], None), True)
        .sign(key, hashes.SHA256())
    )
    _save("authority", certificate, key)
    return certificate


def _vouches(issuer: x509.Certificate, name: x509.GeneralName) -> bool:
    permitted = issuer.extensions.get_extension_for_class(x509.NameConstraints).value.permitted_subtrees or []
    if isinstance(name, x509.IPAddress):
        return any(name.value in each.value for each in permitted if isinstance(each, x509.IPAddress))  # type: ignore[operator]
    return name in permitted


def _general_name(name: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(name.strip("[]")))
    except ValueError:
        return x509.DNSName(name.lower())


def _draft(
    subject: x509.Name, issuer: x509.Name, key: ec.EllipticCurvePrivateKey, life: dt.timedelta
) -> x509.CertificateBuilder:
    start = _now() - dt.timedelta(days=1)  # a phone's clock may be behind
    return x509.CertificateBuilder(
        issuer, subject, key.public_key(), x509.random_serial_number(), start, start + life
    ).add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False)


def _save(name: str, certificate: x509.Certificate, key: ec.EllipticCurvePrivateKey) -> Path:
    with written_whole(_file(name)) as out:
        out.write(certificate.public_bytes(_PEM))
        out.write(key.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()))
    return _file(name)


def _usage(*wanted: str) -> x509.KeyUsage:
    return x509.KeyUsage(**{use: use in wanted for use in _USES})


def _name(common: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common)])


def _now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)
