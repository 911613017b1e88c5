"""The demo's companies. All are invented, and no reference could be a company number."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from portal.demo.trading import Trading

M = 1_000_000
GROUP = {"consolidated": True}
SMALL = {"accounts_type": "small"}
CHARITY = {"not_for_profit": True}
_CHARITY_ACCOUNTS = {"source": "charity_regulator"}

_SQUEEZED = {"growth": -0.04, "margin": 0.012, "cash": 0.04, "trade_creditors": 0.08}
_LOSING = {"growth": -0.13, "margin": -0.06, "cash": 0.008, "trade_creditors": 0.14}
_MENDED = {"growth": 0.12, "margin": 0.065, "cash": 0.08}


@dataclass(frozen=True, slots=True)
class Company:
    code: str
    name: str
    sic_code: str
    trading: Trading | None
    parent: str | None = None
    #: Further columns of the entities table.
    columns: Mapping[str, Any] = field(default_factory=dict)


def reference(code: str) -> str:
    return f"DEMO-{code}"


# fmt: off
COMPANIES = (
    # A sound engineering group, with a member on each of the group scorecards.
    Company("QH", "Quillmere Holdings plc", "70100",
            Trading(540 * M, cash=0.05, fixed_assets=0.5, trade_creditors=0.085, filed=6, columns=GROUP)),
    Company("QE", "Quillmere Engineering Limited", "28290", Trading(210 * M, cash=0.04, filed=6), "QH"),
    Company("QP", "Quillmere Pumps Limited", "28131", Trading(34 * M, cash=0.05, filed=6), "QH"),
    Company("QI", "Quillmere Instruments Limited", "26511", Trading(7.2 * M, growth=0.02, filed=4), "QH"),
    Company("QT", "Quillmere Tooling Limited", "25730",
            Trading(2.4 * M, cash=0.3, filed=4, columns=SMALL), "QH"),
    # Weakening: two poor years and a new charge.
    Company("QC", "Quillmere Castings Limited", "24510",
            Trading(31 * M, filed=2, lately=({"margin": 0.035, "cash": 0.05}, _LOSING)), "QH"),
    # Recovering.
    Company("QR", "Quillmere Rail Services Limited", "33170",
            Trading(24 * M, filed=7, lately=(_SQUEEZED, _LOSING, _MENDED)), "QH"),
    # Its accounts were later revised.
    Company("QL", "Quillmere Logistics Limited", "49410", Trading(18 * M, margin=0.06, filed=8), "QH"),

    # The subsidiaries trade as they always have, but their parent's new accounts drag them down.
    Company("TG", "Thrumwick Group Limited", "70100",
            Trading(310 * M, cash=0.11, fixed_assets=0.6, filed=2, lately=(_LOSING,), columns=GROUP)),
    Company("TB", "Thrumwick Bakeries Limited", "10710",
            Trading(88 * M, margin=0.045, cash=0.04, filed=9), "TG"),
    Company("TM", "Thrumwick Mills Limited", "10611", Trading(27 * M, cash=0.05, filed=9), "TG"),

    # A foreign parent that reports in euros, and a rated one that was downgraded.
    Company("VN", "Veldrunen Industrie NV", "70100",
            Trading(1_400 * M, cash=0.06, fixed_assets=0.7, trade_creditors=0.09, filed=7,
                    columns=GROUP | {"currency": "EUR", "exchange_rate": 0.85}), columns={"country": "NL"}),
    Company("VU", "Veldrunen Coatings (UK) Limited", "20301", Trading(76 * M, cash=0.05, filed=4), "VN"),
    Company("VP", "Veldrunen Pigments Limited", "20120", Trading(16 * M, filed=4), "VN"),
    Company("OE", "Orrenshaw Energy plc", "35130",
            Trading(3_400 * M, fixed_assets=1.9, borrowing=0.9, columns=GROUP)),
    Company("ON", "Orrenshaw Networks Limited", "35130",
            Trading(620 * M, margin=0.14, fixed_assets=2.2, borrowing=0.9), "OE"),
    # Independent until Orrenshaw Energy bought it.
    Company("OM", "Orrenshaw Metering Limited", "43210", Trading(41 * M)),
    Company("OB", "Orrenshaw Savings Bank Limited", "64191",
            Trading(140 * M, margin=0.2, cash=1.2, debtors=6, stock=0, other_creditors=5.5, borrowing=1),
            columns={"credit_model_grade": "bbb+"}),
    Company("HA", "Halvermouth Harbour Authority", "52220", Trading(29 * M, fixed_assets=2.5),
            columns={"special_category": True}),

    # A family group with no consolidated accounts, so its members' accounts are summed.
    Company("PH", "Pellowick Holdings Limited", "64209", Trading(0.9 * M, fixed_assets=4, columns=SMALL)),
    Company("PP", "Pellowick Print Limited", "18129", Trading(13 * M, trade_creditors=0.035), "PH"),
    Company("PB", "Pellowick Bindery Limited", "18140", Trading(4.1 * M, trade_creditors=0.035), "PH"),

    # Independent firms in an industry-wide scheme.
    Company("AP", "Ashkettle Paper Limited", "17120",
            Trading(64 * M, cash=0.14, trade_creditors=0.035, filed=8)),
    Company("DL", "Dunmarrow Labels Limited", "18121", Trading(14 * M, trade_creditors=0.035, filed=3)),
    Company("FI", "Fenwhistle Inks Limited", "20302", Trading(1.9 * M, cash=0.24, filed=10, columns=SMALL)),
    # Stale accounts, none at all, and an insolvency.
    Company("GS", "Garrowpike Stationery Limited", "17230", Trading(8.5 * M, margin=0.03, filed=22)),
    Company("IP", "Inglemarsh Packaging Limited", "17219", None, columns={"charges_known": False}),
    Company("KC", "Kettlesby Cartons Limited", "17211",
            Trading(11 * M, filed=10, lately=(_SQUEEZED, _LOSING))),

    # Charities, and a trading subsidiary.
    Company("WC", "Wrenhallow Care Trust", "87300",
            Trading(14 * M, growth=0.01, margin=0.03, cash=0.25, stock=0, fixed_assets=0.6,
                    staff_costs=0.62, pay=27_000, columns=GROUP | _CHARITY_ACCOUNTS), columns=CHARITY),
    Company("WT", "Wrenhallow Trading Limited", "47799",
            Trading(1.3 * M, cash=0.3, debtors=0.02, columns=SMALL), "WC"),
    Company("LH", "Larkenfold Hospice", "86101",
            Trading(9 * M, margin=0.04, cash=0.4, stock=0, fixed_assets=1.2, borrowing=0.01, staff_costs=0.66,
                    pay=33_000, filed=2, columns=_CHARITY_ACCOUNTS), columns=CHARITY),
    Company("MH", "Mossenden Housing Association", "68201",
            Trading(4.6 * M, growth=0.01, cash=0.3, stock=0, fixed_assets=3.5, borrowing=1.6, filed=8,
                    columns=_CHARITY_ACCOUNTS), columns=CHARITY),
    Company("SS", "Sallowmere School Foundation", "85310",
            Trading(6 * M, growth=0.01, margin=0.025, cash=0.18, stock=0, fixed_assets=1.3,
                    staff_costs=0.6, filed=11, columns=_CHARITY_ACCOUNTS), columns=CHARITY),
)
# fmt: on
