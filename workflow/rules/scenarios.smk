# Plans on the user's own networks. The stages are those of vaxnet.planning.


include: "helpers/scenarios.smk"


rule build_contacts:
    input:
        unpack(lambda w: {f"{key}_file": str(path) for key, path in scenario_files(w.scenario).items()}),
    output:
        network=SCENARIO_NETWORK,
    log:
        "logs/scenarios/{scenario}/build_contacts.log",
    conda:
        ENVIRONMENT
    resources:
        **scenario_needs(lambda w: 2e-6),
    params:
        **call(
            "scenarios/build_contacts.py",
            checksums=lambda w: [checksum(path) for path in scenario_files(w.scenario).values()],
            source=lambda w: pick(SCENARIOS[w.scenario], "generate", "nodes", *READING),
            seed=SEED,
        ),
    script:
        LAUNCHER


rule choose_targets:
    input:
        network=SCENARIO_NETWORK,
    output:
        table="results/scenarios/{scenario}/targets/{strategy}.csv",
    log:
        "logs/scenarios/{scenario}/choose_targets_{strategy}.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **scenario_needs(lambda w: 2e-4),
    params:
        **call(
            "scenarios/choose_targets.py",
            strategy=wildcard("strategy", str),
            stock=lambda w: pick(SCENARIOS[w.scenario], "doses", "initial"),
            seed=SEED,
        ),
    script:
        LAUNCHER


rule simulate_policy:
    input:
        unpack(policy_targets),
        network=SCENARIO_NETWORK,
    output:
        table="results/scenarios/{scenario}/batches/{policy}_{batch}.csv",
    log:
        "logs/scenarios/{scenario}/simulate_policy_{policy}_{batch}.log",
    group:
        "outbreaks"
    conda:
        ENVIRONMENT
    resources:
        **scenario_needs(lambda w: batch_size(w) * 4e-8),
    params:
        **call(
            "scenarios/simulate_policy.py",
            policy=wildcard("policy", str),
            question=lambda w: policy_questions(SCENARIOS[w.scenario])[w.policy],
            batch=batch_bounds,
        ),
    script:
        LAUNCHER


rule write_plan:
    input:
        network=SCENARIO_NETWORK,
        runs=lambda w: expand(
            rules.simulate_policy.output.table,
            scenario=w.scenario,
            policy=policy_questions(SCENARIOS[w.scenario]),
            batch=batches(SCENARIOS[w.scenario]),
        ),
        targets=lambda w: expand(
            rules.choose_targets.output.table,
            scenario=w.scenario,
            strategy=SCENARIOS[w.scenario]["strategies"],
        ),
    output:
        policies="results/scenarios/{scenario}/policies.csv",
        table="results/scenarios/{scenario}/vaccinate.csv",
        workbook="results/scenarios/{scenario}/vaccinate.xlsx",
        page=report(
            "results/scenarios/{scenario}/report.html",
            caption="../report/scenario.rst",
            category="Scenarios",
            labels={"scenario": "{scenario}"},
        ),
    log:
        "logs/scenarios/{scenario}/write_plan.log",
    group:
        "figures"
    conda:
        ENVIRONMENT
    resources:
        **scenario_needs(lambda w: 1e-5),
    params:
        **call(
            "scenarios/write_plan.py",
            name=wildcard("scenario", str),
            question=lambda w: pick(
                SCENARIOS[w.scenario],
                *DISEASE,
                "doses",
                "efficacy",
                "delay",
                "start",
                "strategies",
                "depths",
                "omegas",
                "large",
                "runs",
            ),
            seed=SEED,
        ),
    script:
        LAUNCHER


rule scenarios:
    input:
        expand(rules.write_plan.output, scenario=SCENARIOS),
