$ref: "types.yaml#/group"
description: Agents that wander near their homes (Toledano et al., 2021).
properties:
  agents:
    type: integer
    minimum: 20
    maximum: 10000000
    default: {smoke: 100, standard: 1000, paper: 1000}
    description: N, in all figures but 1 and 2.
  density:
    type: number
    minimum: 1.0e-07
    maximum: 1
    default: 5.0e-06
    description: ρ = N/L², in the figures that need no walk.
  beta:
    $ref: "types.yaml#/chance"
    default: 1
    description: The chance of infection in a shared cell, in all walks but Fig. 3's.
  fig1:
    $ref: "types.yaml#/group"
    description: One agent and its neighbours.
    properties:
      agents:
        type: integer
        minimum: 20
        maximum: 1000
        default: 60
        description: Agents in the town that it is cut from.
      side:
        type: integer
        minimum: 4
        maximum: 10000
        default: 100
        description: L.
      radius:
        type: number
        minimum: 1
        maximum: 10000
        default: 9
        description: r.
  fig2:
    $ref: "types.yaml#/group"
    description: Effective graphs.
    properties:
      agents:
        type: integer
        minimum: 2
        maximum: 10000
        default: 100
        description: N.
      side:
        type: integer
        minimum: 4
        maximum: 10000
        default: 50
        description: L.
      radii:
        $ref: "types.yaml#/sweep"
        items: {type: number, minimum: 1, maximum: 10000}
        default: [2, 5]
        description: A panel for each r.
  fig3:
    $ref: "types.yaml#/group"
    description: Time courses.
    properties:
      beta:
        $ref: "types.yaml#/chance"
        default: 0.02
        description: The chance of infection in a shared cell.
      gamma:
        $ref: "types.yaml#/chance"
        default: 0.0005
        description: The chance of recovery at a step.
      side:
        type: integer
        minimum: 4
        maximum: 10000000
        default: 141
        description: L.
      radii:
        $ref: "types.yaml#/sweep"
        items: {type: number, minimum: 1, maximum: 10000}
        default: {smoke: [40.3], standard: [40.3, 8.9], paper: [40.3, 8.9]}
        description: A panel for each r.
      end_time:
        $ref: "types.yaml#/positive"
        default: 60000
        description: The end of the time axis.
      runs:
        $ref: "types.yaml#/samples"
        default: {smoke: 4, standard: 400, paper: 5000}
        description: Walks for each radius.
      batch:
        $ref: "types.yaml#/batch"
        default: {smoke: 4, standard: 400, paper: 2500}
        description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
  components:
    $ref: "types.yaml#/group"
    description: Outbreaks at γ = 0, from the effective graph (Figs. 4, 5, 7 and 8).
    properties:
      sizes:
        $ref: "types.yaml#/sweep"
        minItems: 2
        items: {type: integer, minimum: 20, maximum: 10000000}
        default: {smoke: [50, 100], standard: [250, 500, 1000, 2000, 4000], paper: [250, 500, 1000, 2000, 4000]}
        description: A curve for each N.
      densities:
        $ref: "types.yaml#/sweep"
        items: {type: number, minimum: 1.0e-07, maximum: 1}
        default: {smoke: [5.0e-06], standard: [5.0e-06, 5.0e-05, 0.0005, 0.005], paper: [5.0e-06, 5.0e-05, 0.0005, 0.005]}
        description: A curve for each ρ.
      mobility_range:
        type: array
        minItems: 2
        maxItems: 2
        items: {$ref: "types.yaml#/positive"}
        default: [0.3, 0.9]
        description: The least and the largest ε.
      points:
        $ref: "types.yaml#/points"
        default: {smoke: 31, standard: 61, paper: 121}
        description: Evenly spaced values of ε.
      runs:
        $ref: "types.yaml#/samples"
        default: {smoke: 20, standard: 5000, paper: 5000}
        description: Towns for each N and ρ.
      batch:
        $ref: "types.yaml#/batch"
        default: {smoke: 20, standard: 5000, paper: 5000}
        description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
  fig5:
    $ref: "types.yaml#/group"
    description: The size of clusters.
    properties:
      distances:
        type: array
        minItems: 2
        maxItems: 2
        items: {$ref: "types.yaml#/positive"}
        default: [0.05, 0.2]
        description: The range of ε_c − ε that is fitted. The exponent depends on it.
  fig6:
    $ref: "types.yaml#/group"
    description: Secondary cases.
    properties:
      side:
        type: integer
        minimum: 4
        maximum: 10000000
        default: {smoke: 141, standard: 447, paper: 447}
        description: L.
      radii:
        $ref: "types.yaml#/sweep"
        items: {type: number, minimum: 1, maximum: 10000}
        default: {smoke: [15], standard: [8, 15], paper: [8, 15]}
        description: A panel for each r.
      runs:
        $ref: "types.yaml#/samples"
        default: {smoke: 4, standard: 200, paper: 5000}
        description: Walks for each radius.
      batch:
        $ref: "types.yaml#/batch"
        default: {smoke: 4, standard: 200, paper: 2500}
        description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
  fig7:
    $ref: "types.yaml#/group"
    description: Walks with recovery (also Fig. 8 and the pair-rate figure).
    properties:
      side:
        type: integer
        minimum: 4
        maximum: 10000000
        default: {smoke: 141, standard: 447, paper: 447}
        description: L.
      gammas:
        $ref: "types.yaml#/chances"
        default: {smoke: [0.0004], standard: [5.0e-05, 0.0001, 0.0002, 0.0004, 0.0008], paper: [5.0e-05, 0.0001, 0.0002, 0.0004, 0.0008]}
        description: A curve for each chance of recovery. All share their jobs, so a new one reruns the others.
      mobilities:
        $ref: "types.yaml#/positives"
        default: {smoke: [0.6, 1.2], standard: [0.6, 0.65, 0.7, 0.75, 0.8, 0.9, 1, 1.1, 1.2, 1.4, 1.7, 2], paper: [0.6, 0.65, 0.7, 0.75, 0.8, 0.9, 1, 1.1, 1.2, 1.4, 1.7, 2]}
        description: Each ε is a job.
      runs:
        $ref: "types.yaml#/samples"
        default: {smoke: 4, standard: 200, paper: 5000}
        description: Walks for each γ and ε.
      starts:
        type: integer
        minimum: 1
        maximum: 1000
        default: 16
        x-role: samples
        description: Walks begun for each run. Those beyond the first mostly only show how often an outbreak dies at once.
      batch:
        $ref: "types.yaml#/batch"
        default: {smoke: 4, standard: 200, paper: 2500}
        description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
  fig8:
    $ref: "types.yaml#/group"
    description: The critical radius.
    properties:
      largest_gamma:
        $ref: "types.yaml#/chance"
        default: 0.0004
        description: The largest γ in the fit of Eq. 18. From about 4e-4 on, σ_A has hardly a peak.
  fig9:
    $ref: "types.yaml#/group"
    description: One graph under each schedule.
    properties:
      mobility:
        $ref: "types.yaml#/positive"
        default: 0.89
        description: ε.
      fraction:
        type: number
        minimum: 0
        maximum: 0.9
        default: 0.1
        description: The fraction vaccinated.
  fig10:
    $ref: "types.yaml#/group"
    description: The schedules compared.
    properties:
      mobilities:
        $ref: "types.yaml#/positives"
        default: {smoke: [0.9], standard: [0.5, 0.55, 0.58, 0.61, 0.64, 0.67, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1, 1.1, 1.2, 1.3, 1.45], paper: [0.5, 0.55, 0.58, 0.61, 0.64, 0.67, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1, 1.1, 1.2, 1.3, 1.45]}
        description: Each ε is a job.
      fractions:
        $ref: "types.yaml#/sweep"
        items: {type: number, minimum: 0, maximum: 0.9}
        default: [0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1]
        description: The fractions vaccinated. Only a new largest one costs more runs.
      marked_fraction:
        type: number
        minimum: 0
        maximum: 0.9
        default: 0.05
        description: The one of the fractions that the first panel shows.
      runs:
        $ref: "types.yaml#/samples"
        default: {smoke: 4, standard: 200, paper: 5000}
        description: Towns for each ε, under the quick schedules.
      batch:
        $ref: "types.yaml#/batch"
        default: {smoke: 4, standard: 200, paper: 5000}
        description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
      betweenness:
        $ref: "types.yaml#/group"
        description: The slow schedule.
        properties:
          runs:
            $ref: "types.yaml#/samples"
            default: {smoke: 4, standard: 16, paper: 5000}
            description: Towns for each ε.
          batch:
            $ref: "types.yaml#/batch"
            default: {smoke: 4, standard: 16, paper: 250}
            description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
