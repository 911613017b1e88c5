from tests.records import days_ago, load


def row(provider, value, ago=10, reference="MILL"):
    return {"reference": reference, "provider": provider, "scored_on": days_ago(ago), "value": value}


def record(*rows):
    return load(outside_scores=rows)
