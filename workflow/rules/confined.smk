# Agents that wander near their homes: Toledano et al. (2021).

CONFINED = SETTINGS["confined"]
AGENTS, COMPONENTS, FIG7, FIG10 = (CONFINED[key] for key in ["agents", "components", "fig7", "fig10"])


def side_at(agents, density=CONFINED["density"]):
    return round(math.sqrt(agents / density))


def walk_needs(walks_a_run=1):
    return needs(AGENTS * 1e-3, lambda w: AGENTS * batch_size(w) * walks_a_run * 2e-5)


def town_batches(pattern, towns, graph="overlap"):
    """The batches of each (agents, side)."""
    return [
        path
        for agents, side in towns
        for path in expand(pattern, graph=graph, agents=agents, side=side, batch=batches(COMPONENTS))
    ]


BY_SIZE = [(agents, side_at(agents)) for agents in sorted(COMPONENTS["sizes"])]
BY_DENSITY = [(AGENTS, side_at(AGENTS, density)) for density in sorted(COMPONENTS["densities"])]
WITH_WALKS = [(AGENTS, FIG7["side"])]
# What is left of a town when a tenth is vaccinated at random.
THINNED = [(round(0.9 * AGENTS), side_at(AGENTS))]
WALKS = "results/confined/batches/fig7_gamma{gamma}_mobility{mobility}_{batch}.csv"
GAMMAS = {f"gamma{place}": gamma for place, gamma in enumerate(sorted(FIG7["gammas"]))}
# Those of Fig. 10 that are nearest to the range in which the choice of schedule matters.
OPTIMISED_MOBILITIES = sorted(
    {min(FIG10["mobilities"], key=lambda own: abs(own - tenths / 10)) for tenths in range(6, 12)}
)

for key, radii in [("fig1", [CONFINED["fig1"]["radius"]])] + [
    (key, CONFINED[key]["radii"]) for key in ["fig2", "fig3", "fig6"]
]:
    require(
        max(radii) < CONFINED[key]["side"] // 2,
        f"confined.{key}.side",
        "above twice its radius, or circles wrap round",
    )
for key, mobility, towns in [
    (
        "components.mobility_range",
        max(COMPONENTS["mobility_range"]),
        BY_SIZE + BY_DENSITY + WITH_WALKS + THINNED,
    ),
    ("fig7.mobilities", max(FIG7["mobilities"]), WITH_WALKS),
    ("fig9.mobility", CONFINED["fig9"]["mobility"], [(AGENTS, side_at(AGENTS))]),
    ("fig10.mobilities", max(FIG10["mobilities"]), [(AGENTS, side_at(AGENTS))]),
]:
    limit = min(side // 2 * math.sqrt(agents) / side for agents, side in towns)
    require(
        mobility < limit, f"confined.{key}", f"below {limit:.3g} with so few agents, or circles wrap round"
    )
for key, (low, high) in [
    ("components.mobility_range", COMPONENTS["mobility_range"]),
    ("fig5.distances", CONFINED["fig5"]["distances"]),
]:
    require(low < high, f"confined.{key}", "in rising order")
require(
    FIG10["marked_fraction"] in FIG10["fractions"], "confined.fig10.marked_fraction", "one of its fractions"
)

job(
    "confined/place_homes.py",
    output=dict(
        nodes="results/confined/{figure,fig1|fig2}_nodes.csv", edges="results/confined/{figure}_edges.csv"
    ),
    arguments=dict(
        town=lambda w: pick(CONFINED[w.figure], "agents", "side"),
        radii=lambda w: CONFINED[w.figure].get("radii") or [CONFINED[w.figure]["radius"]],
        seed=SEED,
    ),
    group="tables",
)

job(
    "confined/walk_courses.py",
    output=dict(courses="results/confined/batches/fig3_radius{radius}_{batch}.npz"),
    arguments=dict(
        agents=AGENTS,
        radius=wildcard("radius"),
        batch=batch_bounds,
        seed=SEED,
        **pick(CONFINED["fig3"], "side", "beta", "gamma", "end_time"),
    ),
    resources=walk_needs(),
    group="walks",
)

job(
    "confined/gather_courses.py",
    input=dict(
        batches=expand(
            rules.walk_courses.output.courses,
            radius=CONFINED["fig3"]["radii"],
            batch=batches(CONFINED["fig3"]),
        )
    ),
    output=dict(curves="results/confined/fig3_curves.csv", histograms="results/confined/fig3_histograms.csv"),
    arguments=dict(agents=AGENTS, **pick(CONFINED["fig3"], "side", "beta", "gamma")),
    is_local=True,
)

job(
    "confined/grow_clusters.py",
    output=dict(
        moments="results/confined/batches/clusters_{graph,overlap|lattice}_n{agents}_l{side}_{batch}.npz"
    ),
    arguments=dict(
        lattice=lambda w: w.graph == "lattice",
        agents=wildcard("agents", int),
        side=wildcard("side", int),
        batch=batch_bounds,
        seed=SEED,
        **pick(COMPONENTS, "mobility_range", "points"),
    ),
    resources=needs(lambda w: int(w.agents) * 1e-3, lambda w: int(w.agents) * batch_size(w) * 1e-6),
    group="walks",
)

job(
    "confined/fit_clusters.py",
    input=dict(
        by_size=town_batches(rules.grow_clusters.output.moments, BY_SIZE),
        by_density=town_batches(rules.grow_clusters.output.moments, BY_DENSITY),
        thinned=town_batches(rules.grow_clusters.output.moments, THINNED),
    ),
    output=dict(
        curves="results/confined/cluster_curves.csv",
        thresholds="results/confined/cluster_thresholds.csv",
        fits="results/confined/size_fits.csv",
        thinned="results/confined/thinned_threshold.csv",
    ),
    arguments=dict(seed=SEED, **CONFINED["fig5"]),
    resources=needs(COMPONENTS["runs"] * COMPONENTS["points"] * 4e-4, 10),
    group="tables",
)

job(
    "confined/count_secondary_cases.py",
    output=dict(table="results/confined/batches/fig6_radius{radius}_{batch}.csv"),
    arguments=dict(
        radius=wildcard("radius"),
        side=CONFINED["fig6"]["side"],
        batch=batch_bounds,
        seed=SEED,
        **pick(CONFINED, "agents", "beta"),
    ),
    resources=walk_needs(),
    group="walks",
)

job(
    "confined/gather_secondary_cases.py",
    input=dict(
        counts=expand(
            rules.count_secondary_cases.output.table,
            radius=CONFINED["fig6"]["radii"],
            batch=batches(CONFINED["fig6"]),
        )
    ),
    output=dict(table="results/confined/fig6_histograms.csv"),
    arguments=dict(agents=AGENTS, side=CONFINED["fig6"]["side"], seed=SEED),
    is_local=True,
)

job(
    "confined/walk_outbreaks.py",
    output={name: WALKS.replace("{gamma}", str(gamma)) for name, gamma in GAMMAS.items()},
    arguments=dict(
        **pick(FIG7, "side", "starts"),
        gammas=GAMMAS,
        mobility=wildcard("mobility"),
        batch=batch_bounds,
        seed=SEED,
        **pick(CONFINED, "agents", "beta"),
    ),
    resources=walk_needs(len(GAMMAS) * (1 + FIG7["starts"] / 50)),
    group="walks",
)

job(
    "confined/fit_walks.py",
    input=dict(
        runs=expand(
            WALKS,
            gamma=FIG7["gammas"],
            mobility=FIG7["mobilities"],
            batch=batches(FIG7),
        ),
        clusters=town_batches(rules.grow_clusters.output.moments, WITH_WALKS, "lattice"),
    ),
    output=dict(
        curves="results/confined/walk_curves.csv",
        thresholds="results/confined/walk_thresholds.csv",
        fits="results/confined/recovery_fits.csv",
        fitted="results/confined/recovery_curve.csv",
    ),
    arguments=dict(seed=SEED, **CONFINED["fig8"]),
    resources=needs(FIG7["runs"] * 0.05, 10),
    group="tables",
)

job(
    "confined/vaccinate_example.py",
    output=dict(nodes="results/confined/fig9_nodes.csv", edges="results/confined/fig9_edges.csv"),
    arguments=dict(agents=AGENTS, side=side_at(AGENTS), seed=SEED, **CONFINED["fig9"]),
    resources=needs(seconds=AGENTS**3 * 1e-9),
    group="tables",
)

job(
    "confined/vaccinate_towns.py",
    output=dict(moments="results/confined/batches/fig10_{speed,quick|slow}_mobility{mobility}_{batch}.npz"),
    arguments=dict(
        agents=AGENTS,
        side=side_at(AGENTS),
        mobility=wildcard("mobility"),
        strategies=lambda w: (
            ["betweenness"] if w.speed == "slow" else ["random", "degree", "local_betweenness"]
        ),
        fraction=max(FIG10["fractions"]),
        batch=batch_bounds,
        seed=SEED,
    ),
    resources=needs(
        seconds=lambda w: batch_size(w)
        * (AGENTS**3 * 6e-10 * float(w.mobility) ** 2 if w.speed == "slow" else AGENTS * 1e-5)
    ),
    group="walks",
)

job(
    "confined/compare_schedules.py",
    input=dict(
        batches=[
            expand(
                rules.vaccinate_towns.output.moments,
                speed=speed,
                mobility=FIG10["mobilities"],
                batch=batches(section),
            )
            for speed, section in [("quick", FIG10), ("slow", FIG10["betweenness"])]
        ]
    ),
    output=dict(
        curves="results/confined/fig10_curves.csv", thresholds="results/confined/fig10_thresholds.csv"
    ),
    arguments=dict(agents=AGENTS, fractions=sorted(FIG10["fractions"]), seed=SEED),
    resources=needs(FIG10["runs"] * len(FIG10["mobilities"]) * AGENTS * 1.5e-5, 20),
    group="tables",
)

job(
    "confined/optimise_towns.py",
    input=dict(
        betweenness=expand(
            rules.vaccinate_towns.output.moments,
            speed="slow",
            mobility=OPTIMISED_MOBILITIES,
            allow_missing=True,
        )
    ),
    output=dict(towns="results/confined/batches/optimised_{batch}.csv"),
    arguments=dict(
        agents=AGENTS, side=side_at(AGENTS), fraction=FIG10["marked_fraction"], batch=batch_bounds, seed=SEED
    ),
    resources=needs(seconds=lambda w: batch_size(w) * len(OPTIMISED_MOBILITIES) * AGENTS * 3e-4),
    group="walks",
)

job(
    "confined/compare_optimised.py",
    input=dict(towns=expand(rules.optimise_towns.output.towns, batch=batches(FIG10["betweenness"]))),
    output=dict(curves="results/confined/optimised_curves.csv"),
    group="tables",
)

job(
    "confined/check_claims.py",
    name="check_confined_claims",
    input=dict(
        **tables(
            "confined", "fig3_curves", "fig6_histograms", "fig9_nodes", "fig10_curves", "fig10_thresholds"
        ),
        **tables(
            "confined",
            "cluster_curves",
            "cluster_thresholds",
            "thinned_threshold",
            "size_fits",
            "walk_curves",
            "walk_thresholds",
            "recovery_fits",
        ),
    ),
    output=dict(table="results/confined/claims.csv"),
    arguments=dict(departures=departures("confined", ["fig1", "fig2"])),
    is_local=True,
)


figure("confined", "fig1_circles", tables("confined", nodes="fig1_nodes", edges="fig1_edges"))
figure("confined", "fig2_effective_graphs", tables("confined", nodes="fig2_nodes", edges="fig2_edges"))
figure("confined", "fig3_time_courses", rules.gather_courses.output)
figure("confined", "fig4_fluctuations", tables("confined", curves="cluster_curves"))
figure(
    "confined",
    "fig5_cluster_size",
    tables("confined", curves="cluster_curves", thresholds="cluster_thresholds"),
)
figure("confined", "fig6_secondary_cases", tables("confined", histograms="fig6_histograms"))
figure("confined", "fig7_recovery", tables("confined", curves="walk_curves"))
figure(
    "confined",
    "fig8_critical_radius",
    tables(
        "confined",
        "size_fits",
        "recovery_fits",
        "recovery_curve",
        sizes="cluster_thresholds",
        walks="walk_thresholds",
    ),
)
figure("confined", "fig9_schedules", rules.vaccinate_example.output)
figure("confined", "fig10_vaccination", rules.compare_schedules.output, fraction=FIG10["marked_fraction"])
figure("confined", "extra_optimised", rules.compare_optimised.output, fraction=FIG10["marked_fraction"])
figure("confined", "extra_pair_rate", tables("confined", curves="walk_curves"))
