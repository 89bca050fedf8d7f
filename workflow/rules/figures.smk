# A rule for each figure that a study declared with figure(), and a target for each study.

for entry in FIGURES:
    stem = f"{entry['study']}/{entry['name']}"

    rule:
        name:
            f"draw_{entry['study']}_{entry['name']}"
        input:
            **entry["inputs"],
        output:
            png=report(
                f"figures/{stem}.png",
                caption=f"../report/{stem}.rst",
                category=entry["study"].capitalize(),
                labels=figure_labels(entry["name"]),
            ),
            pdf=f"figures/{stem}.pdf",
        log:
            f"logs/{stem}.log",
        group:
            "figures"
        conda:
            ENVIRONMENT
        resources:
            **needs(seconds=10),
        params:
            **call(entry["script"], **entry["params"]),
        script:
            LAUNCHER


for study in STUDIES:

    rule:
        name:
            study
        input:
            figure_files(study),
            f"results/{study}/claims.csv",
