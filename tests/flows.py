"""Models written as one line of flows, for the tests of the analyses."""

from support import build

FEW = {"S": 0.99, "I": 0.01}
VITAL = "-S: mu; S-: mu*S; I-: mu*I; R-: mu*R"


def model(flows, initial=FEW, infected="I", strategies=(), end=100, options=None, **parameters):
    """``"S-I: beta*S*I!; I-R: gamma*I"``. An infection ends in "!", and an inflow to S is a birth."""
    tables = []
    for flow in flows.split(";"):
        ends, rate = (part.strip() for part in flow.split(":"))
        source, target = ends.split("-")
        kind = "infection" if rate.endswith("!") else "birth" if ends == "-S" else ""
        table = {"from": source, "to": target, "rate": rate.rstrip("!"), "kind": kind}
        tables.append({key: value for key, value in table.items() if value})
    return build(tables, initial, end, {"mu": 0.02, **parameters}, strategies, infected.split(), **(options or {}))


def pulse(fraction=0.3, **fields):
    return {"kind": "pulse", "from": "S", "to": "R", "fraction": fraction, **fields}


def campaign(rate):
    return {"kind": "campaign", "from": "S", "to": "R", "rate": rate}


def measles(b1=0.02, period=1):
    flows = f"S-E: 1250*(1 + b1*cos(2*pi*t/{period}))*S*I!; E-I: sigma*E; E-: mu*E; I-R: 73*I; {VITAL}"
    start = {"S": 0.06, "E": 0.0004, "I": 0.00025, "R": 0.93935}
    return model(flows, start, "E I", end=40, options={"period": period}, b1=b1, sigma=365 / 8)
