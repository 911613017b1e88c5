from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [("schemes", "0003_drafts")]

    operations = [
        migrations.CreateModel(
            name="ScoreCause",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("scored_at", models.DateTimeField()),
                ("change_set", models.ForeignKey("schemes.changeset", models.PROTECT, related_name="+")),
                ("entity", models.ForeignKey("schemes.entity", models.PROTECT, related_name="+")),
                ("through", models.ForeignKey("schemes.entity", models.PROTECT, null=True, related_name="+")),
            ],
        ),
    ]
