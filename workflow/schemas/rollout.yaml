$ref: "types.yaml#/group"
description: SIS, SIR and SIRS under the schedule k·(1 − exp(−αt)).
properties:
  infection_rate:
    $ref: "types.yaml#/positive"
    default: 2
    description: b.
  recovery_rate:
    $ref: "types.yaml#/positive"
    default: 1
    description: c.
  schedule_rate:
    $ref: "types.yaml#/positive"
    default: 0.1
    description: α, the speed of the campaign.
  initial_fraction:
    $ref: "types.yaml#/seed_fraction"
    default: 0.001
    description: The infected at t = 0. The paper does not state it.
  points:
    $ref: "types.yaml#/points"
    default: {smoke: 121, standard: 1201, paper: 2401}
    description: Times on each curve.
  fig1:
    $ref: "types.yaml#/group"
    description: Where the disease persists.
    properties:
      largest_ratio:
        type: number
        minimum: 1.5
        maximum: 1000
        default: 5
        description: The end of the axis of b/c.
  fig2:
    $ref: "types.yaml#/group"
    description: SIS.
    properties:
      coverages:
        $ref: "types.yaml#/probabilities"
        default: [0, 0.2, 0.4, 0.5, 0.6, 0.8]
        description: A curve for each final coverage k.
      end_time:
        $ref: "types.yaml#/positive"
        default: 60
        description: The end of the time axis.
  fig3:
    $ref: "types.yaml#/group"
    description: SIR.
    properties:
      coverages:
        $ref: "types.yaml#/probabilities"
        default: [0, 0.3, 0.5, 0.7, 0.9]
        description: A curve for each final coverage k.
      end_time:
        $ref: "types.yaml#/positive"
        default: 12
        description: The end of the time axis.
  sirs:
    $ref: "types.yaml#/group"
    description: Beyond the paper's figures, SIRS.
    properties:
      waning_rate:
        $ref: "types.yaml#/positive"
        default: 0.1
        description: a, the loss of immunity after infection.
      coverages:
        $ref: "types.yaml#/probabilities"
        default: [0, 0.2, 0.4, 0.5, 0.6]
        description: A curve for each final coverage k.
      end_time:
        $ref: "types.yaml#/positive"
        default: 120
        description: The end of the time axis.
