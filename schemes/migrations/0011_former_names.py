from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("schemes", "0010_valuations"),
    ]

    operations = [
        migrations.AddField(
            model_name="registerowners",
            name="former_names",
            field=models.JSONField(default=list),
        ),
    ]
