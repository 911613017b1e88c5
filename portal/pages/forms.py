from django.forms.renderers import TemplatesSetting


class Renderer(TemplatesSetting):
    """Every form gets an error summary, and every field its hint and errors above the input."""

    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
