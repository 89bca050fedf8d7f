# Joins the claims of all studies.


rule gather_claims:
    input:
        claims_file=expand("results/{study}/claims.csv", study=STUDIES),
    output:
        table="results/claims.csv",
    log:
        "logs/claims/gather.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("claims/gather_claims.py"),
    script:
        LAUNCHER


rule show_claims:
    input:
        claims_file=rules.gather_claims.output.table,
    output:
        page=report(
            "results/claims.html",
            caption="../report/claims.rst",
            category="Claims",
            labels={"table": "What the papers print, and what we compute"},
        ),
    log:
        "logs/claims/show.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **call("claims/show_claims.py"),
    script:
        LAUNCHER
