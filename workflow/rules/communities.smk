# SVIR on a network of communities: Antonopoulos et al. (2022).


include: "helpers/communities.smk"


rule build_communities:
    output:
        network=COMMUNITY_NETWORK,
    log:
        "logs/communities/build_communities_{network}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("communities/build_communities.py", recipe=lambda w: network_recipe(w.network), seed=SEED),
    script:
        LAUNCHER


rule solve_case:
    input:
        unpack(case_network),
    output:
        table="results/communities/courses/{case}.csv",
    log:
        "logs/communities/solve_case_{case}.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(COMMUNITY_COUNT * COMMUNITIES["points"] * 5e-4, COMMUNITY_COUNT / 30),
    params:
        **call(
            "communities/solve_case.py", name=wildcard("case", str), case=lambda w: CASES[w.case]["settings"]
        ),
    script:
        LAUNCHER


rule solve_networks:
    output:
        moments="results/communities/batches/fig8_{network}_{batch}.npz",
    log:
        "logs/communities/solve_networks_{network}_{batch}.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(
            lambda w: COMMUNITY_COUNT * COMMUNITIES["points"] * batch_size(w) * 3e-5,
            lambda w: COMMUNITY_COUNT * batch_size(w) * 1e-3,
        ),
    params:
        **call(
            "communities/solve_networks.py",
            recipe=lambda w: network_recipe(w.network),
            case=case_settings(COMMUNITIES["mix"], "weak"),
            batch=batch_bounds,
            seed=SEED,
        ),
    script:
        LAUNCHER


rule gather_networks:
    input:
        batches=expand(
            rules.solve_networks.output.moments, network=SPARSE, batch=batches(COMMUNITIES["fig8"])
        ),
    output:
        table="results/communities/fig8_statistics.csv",
    log:
        "logs/communities/gather_networks.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("communities/gather_networks.py"),
    script:
        LAUNCHER


rule find_equilibria:
    output:
        table="results/communities/equilibria.csv",
    log:
        "logs/communities/find_equilibria.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("communities/find_equilibria.py", kinds=COMMUNITIES["kinds"]),
    script:
        LAUNCHER


rule lay_out_networks:
    input:
        **community_networks(SPARSE),
    output:
        nodes="results/communities/fig3_nodes.csv",
        edges="results/communities/fig3_edges.csv",
    log:
        "logs/communities/lay_out_networks.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("communities/lay_out_networks.py", mix=COMMUNITIES["mix"], seed=SEED),
    script:
        LAUNCHER


rule sweep_coupling:
    input:
        **community_networks(NETWORK_TYPES),
    output:
        curves="results/communities/growth_curves.csv",
        cases="results/communities/growth_cases.csv",
    log:
        "logs/communities/sweep_coupling.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call(
            "communities/sweep_coupling.py",
            **pick(COMMUNITIES, "kinds", "mix", "weak_coupling", "strong_coupling"),
        ),
    script:
        LAUNCHER


rule tabulate_spectra:
    output:
        table=report(
            "results/communities/spectra.csv",
            caption="../report/communities/spectra.rst",
            category="Communities",
            labels={"figure": "Table", "subject": "Laplacian spectra"},
        ),
    log:
        "logs/communities/tabulate_spectra.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call(
            "communities/tabulate_spectra.py",
            recipes=[network_recipe(network) for network in NETWORK_TYPES],
            runs=COMMUNITIES["fig8"]["runs"],
            seed=SEED,
        ),
    script:
        LAUNCHER


rule check_communities_claims:
    input:
        **tables("communities", "equilibria", "fig8_statistics", "spectra", "fig3_edges"),
        courses=sorted({table for name in COURSES if name.startswith("fig") for table in COURSES[name]}),
    output:
        table="results/communities/claims.csv",
    log:
        "logs/communities/check_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("communities/check_claims.py", departures=departures("communities")),
    script:
        LAUNCHER


figure("communities", "fig1_flows")
figure("communities", "fig3_networks", rules.lay_out_networks.output)
figure("communities", "fig8_many_networks", tables("communities", statistics="fig8_statistics"))
figure("communities", "extra_growth_rate", rules.sweep_coupling.output)
for name, courses in COURSES.items():
    figure("communities", name, {"courses": courses}, script=FIGURE_SCRIPTS.get(name, "heat_maps"))
