from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("mail", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Hold",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("answer", models.TextField()),
                ("advice", models.TextField()),
                ("refusals", models.PositiveIntegerField()),
                ("since", models.DateTimeField(auto_now_add=True)),
                ("retry_at", models.DateTimeField()),
            ],
        ),
        migrations.AddField(
            model_name="message",
            name="is_nameless",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AlterField(
            model_name="message",
            name="status",
            field=models.CharField(
                choices=[
                    ("waiting", "Waiting"),
                    ("sent", "Sent"),
                    ("refused", "Refused"),
                    ("cancelled", "Cancelled"),
                    ("filed", "Not sent"),
                    ("withheld", "Withheld"),
                ],
                default="waiting",
                max_length=16,
            ),
        ),
    ]
