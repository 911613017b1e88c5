"""What one record of each table is called."""

NOUNS = {
    "entities": "company",
    "schemes": "scheme",
    "ownership": "change of owner",
    "accounts": "set of accounts",
    "charges": "charge",
    "ratings": "credit rating",
    "head_counts": "certified head count",
    "standard_changes": "change of accounting standard",
    "employers": "employer",
    "guarantees": "guarantor",
    "outside_scores": "outside score",
    "funding": "set of funding figures",
    "member_counts": "member count",
    "certifications": "guarantee certification",
    "asset_backed": "asset-backed contribution",
}
