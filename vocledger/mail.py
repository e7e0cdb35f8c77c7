"""The way to the mail server, and what to tell an administrator when it is shut."""

import logging
import smtplib
import ssl
from functools import cached_property

from django.conf import settings
from django.core.mail import get_connection
from django.core.mail.backends import smtp

logger = logging.getLogger(__name__)


class Backend(smtp.EmailBackend):
    @cached_property
    def ssl_context(self) -> ssl.SSLContext:
        context = ssl.create_default_context()
        if settings.EMAIL_CA_FILE:
            context.load_verify_locations(settings.EMAIL_CA_FILE)
        return context


def explained(error: Exception) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        advice = "If your own authority signed its certificate, name that authority's PEM file in VOCLEDGER_SMTP_CA."
    elif isinstance(error, smtplib.SMTPAuthenticationError):
        advice = "Check VOCLEDGER_SMTP_USER and VOCLEDGER_SMTP_PASSWORD."
    elif isinstance(error, smtplib.SMTPSenderRefused):
        advice = "Check VOCLEDGER_MAIL_FROM."
    elif isinstance(error, smtplib.SMTPRecipientsRefused):
        advice = "Check the address that it was sent to."
    else:
        advice = "Check VOCLEDGER_SMTP_HOST, VOCLEDGER_SMTP_PORT and VOCLEDGER_SMTP_SECURITY."
    return f"Mail cannot be sent through {settings.EMAIL_HOST}: {error}. {advice}"


def warn_if_shut() -> None:
    """Signs in and sends nothing. It only warns: entries must be taken while the mail server is away."""
    if settings.MAIL_ENABLED:
        try:
            with get_connection():
                pass
        except (OSError, ValueError) as error:
            logger.error(explained(error))
