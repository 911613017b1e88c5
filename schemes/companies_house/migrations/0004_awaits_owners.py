from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("companies_house", "0003_gazette"),
    ]

    operations = [
        migrations.AddField(
            model_name="check",
            name="awaits_owners",
            field=models.BooleanField(default=False),
        ),
    ]
