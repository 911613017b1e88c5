from schemes.models import Accounts


def test_corrected_values_are_marked_with_what_was_supplied(as_):
    corrected = {"cash": 1_234_567.0, "debtors": 0.0, "employees": None, "period_start": "2020-02-01"}
    Accounts.objects.filter(entity="MILL").update(corrected=corrected)
    source = f"/entities/MILL/accounts/{Accounts.objects.get(entity='MILL').pk}/"

    for path in ("/entities/MILL/records/", source):
        page = as_("trustee").get(path).text
        assert page.count(">Corrected<") == 4
        assert all(f"Supplied as {each}<" in page for each in ("1,234,567", "0", "blank"))
        assert "Start of the period: supplied as 1 February 2020" in page
