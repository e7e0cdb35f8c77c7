from typing import Any

from django.db import migrations, models


def keep_earlier_packages_for_managers(apps: Any, schema_editor: Any) -> None:
    """Their journal.csv lists what regulators viewed."""
    outputs = apps.get_model("reports", "Output")._default_manager.using(schema_editor.connection.alias)
    outputs.filter(kind="package").update(managers_only=True)


class Migration(migrations.Migration):
    dependencies = [("reports", "0001_initial")]

    operations = [
        migrations.AddField(model_name="output", name="checklist", field=models.JSONField(default=list)),
        migrations.AddField(model_name="output", name="managers_only", field=models.BooleanField(default=False)),
        migrations.RunPython(keep_earlier_packages_for_managers, migrations.RunPython.noop),
    ]
