"""Compartments that a campaign keeps empty while many people pass through.

Such a compartment is a queue of a few people, and following each of them would rule out every leap. A leap instead
hands the campaigns all who arrive. One person stays behind, in place of the queue, and keeps its channels open.
"""

from epigui.solver.stochastic.draws import binomial
from epigui.solver.stochastic.state import FEW, Walk

#: A queue has this much spare capacity, this many arrivals over the length of the run, and leaks at most this share.
SPARE, TRAFFIC, LEAK = 1.05, 1e5, 0.01


def find_queues(w: Walk) -> None:
    """Mark the queues, and set the share of each channel's rate that is served. Feeding campaigns come first."""
    for i in range(w.n + 1):
        w.queued[i] = 0.0
    for j in range(w.channels):
        w.served[j] = 1.0
    for j in range(w.channels):
        place = w.sources[j]
        if w.campaigns[j] and 0.0 < w.y[place] < FEW and w.infected[place] == 0.0 and w.queued[place] == 0.0:
            inflow = demand = leak = 0.0
            for k in range(w.channels):
                if w.sources[k] == place and w.campaigns[k]:
                    demand += w.rates[k]
                elif w.sources[k] == place:
                    leak += abs(w.rates[k]) * FEW / w.y[place]
                elif w.targets[k] == place:
                    inflow += w.served[k] * w.rates[k]
            if demand > SPARE * inflow and inflow * w.end > TRAFFIC and leak < LEAK * inflow:
                w.queued[place] = 1.0
                for k in range(w.channels):
                    if w.sources[k] == place and w.campaigns[k]:
                        w.served[k] = inflow / demand


def sweeps(w: Walk, channel: int) -> bool:
    return w.campaigns[channel] != 0 and w.queued[w.sources[channel]] != 0.0


def swept(w: Walk, channel: int) -> float:
    """How many of those waiting go to this campaign, rather than to the later ones on the same queue."""
    place, demand = w.sources[channel], 0.0
    for k in range(channel, w.channels):
        if w.sources[k] == place and w.campaigns[k]:
            demand += w.rates[k]
    return binomial(w, w.y[place] - 1.0, w.rates[channel] / demand) if demand > 0.0 and w.y[place] > 1.0 else 0.0
