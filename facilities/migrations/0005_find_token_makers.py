"""Gives each token to the person whom the journal shows creating it. A token with no such event keeps no holder."""

from typing import Any

from django.db import migrations


def find_makers(apps: Any, editor: Any) -> None:
    events = apps.get_model("ledger", "Event")._base_manager.exclude(user=None)
    for token in apps.get_model("facilities", "ApiToken")._base_manager.filter(holder=None):
        summary = f"Created {token.name} (API token {token.hint}) as {token.role}"
        token.holder_id = (
            events.filter(facility=token.facility_id, summary=summary).values_list("user", flat=True).first()
        )
        token.save(update_fields=["holder"])


class Migration(migrations.Migration):
    dependencies = [("facilities", "0004_token_holders"), ("ledger", "0001_initial")]
    operations = [migrations.RunPython(find_makers, migrations.RunPython.noop)]
