"""The sections of the UK Standard Industrial Classification 2007."""

#: Each section runs up to the division that is its key.
_SECTIONS = {
    3: "Agriculture, forestry and fishing",
    9: "Mining and quarrying",
    33: "Manufacturing",
    35: "Electricity and gas",
    39: "Water, sewerage and waste",
    43: "Construction",
    47: "Wholesale, retail and motor trades",
    53: "Transport and storage",
    56: "Accommodation and food",
    63: "Information and communication",
    66: "Finance and insurance",
    68: "Property",
    75: "Professional, scientific and technical",
    82: "Administrative and support services",
    84: "Public administration and defence",
    85: "Education",
    88: "Health and social work",
    93: "Arts, entertainment and recreation",
    96: "Other services",
    98: "Households and residents' property management",
    99: "Extraterritorial bodies",
}
_DORMANT = "99999"  # Companies House's own addition.


def sector(sic_code: str) -> str:
    if sic_code == _DORMANT:
        return "Dormant company"
    division = sic_code[:2]
    if not division.isdecimal():
        return ""
    return next(name for last, name in _SECTIONS.items() if int(division) <= last)
