# SIS, SIR and SIRS under a given schedule of vaccination.

ROLLOUT = SETTINGS["rollout"]
ROLLOUT_SECTIONS = {"sis": ROLLOUT["fig2"], "sir": ROLLOUT["fig3"], "sirs": ROLLOUT["sirs"]}


rule trace_extinction:
    output:
        table="results/rollout/fig1_threshold.csv",
    log:
        "logs/rollout/trace_extinction.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("rollout/trace_extinction.py", points=ROLLOUT["points"], **ROLLOUT["fig1"]),
    script:
        LAUNCHER


rule solve_schedules:
    output:
        courses="results/rollout/{kind,sis|sir|sirs}_courses.csv",
        endings="results/rollout/{kind}_endings.csv",
    log:
        "logs/rollout/solve_schedules_{kind}.log",
    group:
        "tables"
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call(
            "rollout/solve_schedules.py",
            kind=wildcard("kind", str),
            section=lambda w: ROLLOUT_SECTIONS[w.kind],
            **pick(
                ROLLOUT, "infection_rate", "recovery_rate", "schedule_rate", "initial_fraction", "points"
            ),
        ),
    script:
        LAUNCHER


rule check_rollout_claims:
    input:
        **tables("rollout", "fig1_threshold", "sis_endings", "sir_endings", "sirs_endings"),
    output:
        table="results/rollout/claims.csv",
    log:
        "logs/rollout/check_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("rollout/check_claims.py", departures=departures("rollout")),
    script:
        LAUNCHER


figure("rollout", "fig1_regions", rules.trace_extinction.output)
for name, kind in [("fig2_sis", "sis"), ("fig3_sir", "sir")]:
    figure("rollout", name, tables("rollout", courses=f"{kind}_courses"), script="incidence")
figure("rollout", "extra_sirs", tables("rollout", courses="sirs_courses", endings="sirs_endings"))
