# Ring vaccination with a finite stock: Di Muro et al. (2018).


include: "helpers/ring.smk"


rule build_network:
    output:
        network=RING_NETWORK,
    log:
        "logs/networks/poisson_{nodes}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(lambda w: stubs(w.nodes) * 10e-6, lambda w: stubs(w.nodes) * 1e-7),
    params:
        **call("ring/build_network.py", degrees=RING["degrees"], nodes=wildcard("nodes", int), seed=SEED),
    script:
        LAUNCHER


rule simulate_example:
    output:
        states="results/ring/fig1_states.csv",
        edges="results/ring/fig1_edges.csv",
    log:
        "logs/ring/simulate_example.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("ring/simulate_example.py", seed=SEED, **RING["fig1"]),
    script:
        LAUNCHER


rule simulate_courses:
    input:
        network=RING_NETWORK.format(nodes=RING["nodes"]),
    output:
        table="results/ring/batches/fig3_runs_{batch}.csv",
    log:
        "logs/ring/simulate_courses_{batch}.log",
    conda:
        ENVIRONMENT
    resources:
        **outbreak_needs(lambda w: RING["nodes"]),
    params:
        **call("ring/simulate_courses.py", model=FIG3_MODEL, batch=batch_bounds, seed=SEED),
    script:
        LAUNCHER


rule iterate_courses:
    output:
        table="results/ring/{figure,fig3|fig4}_theory.csv",
    log:
        "logs/ring/iterate_courses_{figure}.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call(
            "ring/iterate_courses.py",
            model=lambda w: pick(RING[w.figure], "omega", "stock", "recovery_time"),
            betas=lambda w: RING[w.figure].get("betas") or [RING[w.figure]["beta"]],
            **pick(RING, "degrees", "initial_fraction"),
        ),
    script:
        LAUNCHER


rule align_courses:
    input:
        runs=expand(rules.simulate_courses.output.table, batch=batches(RING["fig3"])),
        theory="results/ring/fig3_theory.csv",
    output:
        table="results/ring/fig3_runs.csv",
    log:
        "logs/ring/align_courses.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("ring/align_courses.py"),
    script:
        LAUNCHER


rule sweep_beta:
    output:
        curves="results/ring/{figure,fig5|figE1}_curves.csv",
        thresholds="results/ring/{figure}_thresholds.csv",
    log:
        "logs/ring/sweep_beta_{figure}.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(seconds=RING["points"] / 100),
    params:
        **call(
            "ring/sweep_beta.py",
            omega=lambda w: RING[w.figure]["omega"],
            stocks=lambda w: RING[w.figure]["stocks"],
            recovery_time=lambda w: RING[w.figure]["recovery_time"],
            **RING_THEORY,
        ),
    script:
        LAUNCHER


rule sweep_omega:
    output:
        curves="results/ring/fig6_curves.csv",
        thresholds="results/ring/fig6_thresholds.csv",
    log:
        "logs/ring/sweep_omega.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(seconds=RING["points"] / 50),
    params:
        **call("ring/sweep_omega.py", **pick(RING["fig6"], "betas", "stocks", "recovery_time"), **RING_THEORY),
    script:
        LAUNCHER


rule solve_phases:
    output:
        curves="results/ring/fig7_curves.csv",
        thresholds="results/ring/fig7_thresholds.csv",
    log:
        "logs/ring/solve_phases.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("ring/solve_phases.py", **RING["fig7"], **pick(RING, "degrees", "points")),
    script:
        LAUNCHER


rule solve_graphically:
    output:
        curves="results/ring/figD1_curves.csv",
        thresholds="results/ring/figD1_thresholds.csv",
    log:
        "logs/ring/solve_graphically.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("ring/solve_graphically.py", **RING["figD1"], **pick(RING, "degrees", "points")),
    script:
        LAUNCHER


rule sweep_power_law:
    output:
        table="results/ring/figE2_curves.csv",
    log:
        "logs/ring/sweep_power_law.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(seconds=RING["points"] * RING["figE2"]["k_max"] / 1e5),
    params:
        **call("ring/sweep_power_law.py", points=RING["points"], **RING["figE2"]),
    script:
        LAUNCHER


rule simulate_final_sizes:
    input:
        network=RING_NETWORK.format(nodes=RING["nodes"]),
    output:
        table="results/ring/batches/final_sizes_stock{stock}_beta{beta}_{batch}.csv",
    log:
        "logs/ring/simulate_final_sizes_{stock}_{beta}_{batch}.log",
    group:
        "outbreaks"
    conda:
        ENVIRONMENT
    resources:
        **outbreak_needs(lambda w: RING["nodes"]),
    params:
        **call(
            "ring/simulate_final_sizes.py",
            beta=wildcard("beta"),
            stock=wildcard("stock"),
            initial=RING["final_sizes"]["initial"],
            batch=batch_bounds,
            seed=SEED,
            **pick(RING["fig5"], "omega", "recovery_time"),
        ),
    script:
        LAUNCHER


rule gather_final_sizes:
    input:
        runs=expand(
            rules.simulate_final_sizes.output.table,
            stock=RING["fig5"]["stocks"],
            beta=RING["final_sizes"]["betas"],
            batch=batches(RING["final_sizes"]),
        ),
    output:
        table="results/ring/final_sizes.csv",
    log:
        "logs/ring/gather_final_sizes.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("ring/gather_final_sizes.py"),
    script:
        LAUNCHER


rule simulate_second_waves:
    input:
        network=RING_NETWORK,
    output:
        table="results/ring/batches/second_waves_n{nodes}_offset{offset}_{batch}.csv",
    log:
        "logs/ring/simulate_second_waves_{nodes}_{offset}_{batch}.log",
    group:
        "outbreaks"
    conda:
        ENVIRONMENT
    resources:
        **outbreak_needs(wildcard("nodes")),
    params:
        **call(
            "ring/simulate_second_waves.py",
            degrees=RING["degrees"],
            offset=wildcard("offset"),
            batch=batch_bounds,
            seed=SEED,
            **pick(RING["second_wave"], "omega", "stock", "recovery_time", "initial"),
        ),
    script:
        LAUNCHER


rule gather_second_waves:
    input:
        runs=expand(
            rules.simulate_second_waves.output.table,
            nodes=RING["second_wave"]["nodes"],
            offset=RING["second_wave"]["offsets"],
            batch=batches(RING["second_wave"]),
        ),
    output:
        table="results/ring/second_waves.csv",
    log:
        "logs/ring/gather_second_waves.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("ring/gather_second_waves.py"),
    script:
        LAUNCHER


rule check_ring_claims:
    input:
        **tables("ring", "fig3_runs", "fig3_theory", "fig4_theory", "figE2_curves", "final_sizes"),
        **tables("ring", *expand("fig{n}_{part}", n=[5, 6, 7, "D1", "E1"], part=["curves", "thresholds"])),
    output:
        table="results/ring/claims.csv",
    log:
        "logs/ring/check_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("ring/check_claims.py", departures=departures("ring", ["fig1", "second_wave"])),
    script:
        LAUNCHER


figure("ring", "fig1_rules", rules.simulate_example.output, doses=RING["fig1"]["doses"])
figure("ring", "fig2_edge_states")
figure(
    "ring",
    "fig3_time_course",
    tables("ring", runs="fig3_runs", theory="fig3_theory"),
    nodes=RING["nodes"],
    model=FIG3_MODEL,
)
figure(
    "ring",
    "fig4_two_peaks",
    tables("ring", theory="fig4_theory"),
    model=pick(RING["fig4"], "omega", "stock", "recovery_time"),
)
for name in ["fig5_final_sizes", "figE1_longer_illness"]:
    number = name.partition("_")[0]
    figure(
        "ring",
        name,
        tables("ring", curves=f"{number}_curves", thresholds=f"{number}_thresholds"),
        script="fig5_final_sizes",
        model=pick(RING[number], "omega", "recovery_time"),
    )
figure("ring", "fig6_vaccination_rate", rules.sweep_omega.output, marked_stock=RING["fig6"]["marked_stock"])
figure("ring", "fig7_phase_diagrams", rules.solve_phases.output)
figure("ring", "figD1_graphical_solutions", rules.solve_graphically.output)
figure("ring", "figE2_power_law", tables("ring", curves="figE2_curves"))
figure("ring", "extra_simulated_final_sizes", tables("ring", curves="fig5_curves", simulated="final_sizes"))
figure("ring", "extra_second_wave", tables("ring", waves="second_waves"))
