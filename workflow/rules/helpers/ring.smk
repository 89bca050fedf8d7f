# The settings of ring.smk, the checks between them, and its helpers.

RING = SETTINGS["ring"]
RING_NETWORK = "results/networks/poisson_{nodes}.network.npz"
RING_THEORY = pick(RING, "degrees", "initial_fraction", "points")
FIG3_MODEL = pick(RING["fig3"], "beta", "omega", "stock", "recovery_time")

for key, least in [("nodes", RING["nodes"]), ("second_wave.nodes", min(RING["second_wave"]["nodes"]))]:
    require(least > 4 * RING["degrees"]["mean"], f"ring.{key}", "above four times ring.degrees.mean")
require(RING["fig1"]["doses"] <= RING["fig1"]["nodes"] / 2, "ring.fig1.doses", "at most half of its nodes")
require(RING["fig6"]["marked_stock"] in RING["fig6"]["stocks"], "ring.fig6.marked_stock", "one of its stocks")
require(RING["figE2"]["k_min"] <= RING["figE2"]["k_max"], "ring.figE2.k_min", "at most its k_max")
require(RING["final_sizes"]["initial"] < RING["nodes"], "ring.final_sizes.initial", "below ring.nodes")
require(
    RING["second_wave"]["initial"] < min(RING["second_wave"]["nodes"]),
    "ring.second_wave.initial",
    "below each of its nodes",
)


def stubs(nodes):
    return int(nodes) * RING["degrees"]["mean"]


def outbreak_needs(nodes):
    """For a batch of ring outbreaks on a network whose size is a function of the wildcards."""
    return needs(lambda w: stubs(nodes(w)) * 8e-6, lambda w: stubs(nodes(w)) * batch_size(w) * 4e-9)
