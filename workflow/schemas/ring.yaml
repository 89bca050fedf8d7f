$ref: "types.yaml#/group"
description: Ring vaccination with a finite stock (Di Muro et al., 2018).
properties:
  degrees:
    $ref: "types.yaml#/group"
    description: The Poisson degree distribution of all figures but 1 and E2.
    properties:
      mean:
        type: number
        exclusiveMinimum: 0
        maximum: 100
        default: 10
        description: The mean degree.
      k_max:
        type: integer
        minimum: 2
        maximum: 10000
        default: 40
        description: The largest degree. Keep it well above the mean.
  nodes:
    $ref: "types.yaml#/nodes"
    default: {smoke: 20000, standard: 1000000, paper: 1000000}
    description: The size of the network of Fig. 3 and of the simulated final sizes.
  initial_fraction:
    type: number
    minimum: 1.0e-09
    maximum: 0.01
    default: 1.0e-06
    description: The first cases of the theory. 1/nodes matches one first case.
  points:
    $ref: "types.yaml#/points"
    default: {smoke: 20, standard: 200, paper: 400}
    description: Evenly spaced points on each theory curve; more are added near thresholds.
  fig1:
    $ref: "types.yaml#/group"
    description: A real run on a small network, in which the stock ends.
    properties:
      nodes:
        type: integer
        minimum: 6
        maximum: 30
        default: 10
        description: The size of the network.
      doses:
        $ref: "types.yaml#/count"
        default: 3
        description: The stock, in doses. Leave most of the nodes without one.
      beta:
        type: number
        minimum: 0.2
        maximum: 1
        default: 0.7
        description: The chance of infection, for one contact and one step.
      omega:
        type: number
        minimum: 0.1
        maximum: 0.9
        default: 0.4
        description: The chance of vaccination, for one contact and one step.
  fig3:
    $ref: "types.yaml#/group"
    description: Simulation and theory in time.
    properties:
      beta:
        $ref: "types.yaml#/probability"
        default: 0.168
        description: The chance of infection, for one contact and one step.
      omega:
        $ref: "types.yaml#/probability"
        default: 0.45
        description: The chance of vaccination, for one contact and one step.
      stock:
        $ref: "types.yaml#/probability"
        default: 0.5
        description: The doses, as a fraction of the population.
      recovery_time:
        $ref: "types.yaml#/steps"
        default: 3
        description: The steps for which a case is infectious.
      runs:
        $ref: "types.yaml#/samples"
        default: {smoke: 4, standard: 10, paper: 10}
        description: Outbreaks that take off from one first case.
      batch:
        $ref: "types.yaml#/batch"
        default: {smoke: 4, standard: 10, paper: 10}
        description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
  fig4:
    $ref: "types.yaml#/group"
    description: The theory in time, on both sides of β*.
    properties:
      betas:
        $ref: "types.yaml#/probabilities"
        default: [0.25809, 0.2581, 0.2668, 0.4]
        description: A panel for each chance of infection.
      omega:
        $ref: "types.yaml#/probability"
        default: 0.45
        description: The chance of vaccination, for one contact and one step.
      stock:
        $ref: "types.yaml#/probability"
        default: 0.4
        description: The doses, as a fraction of the population.
      recovery_time:
        $ref: "types.yaml#/steps"
        default: 1
        description: The steps for which a case is infectious.
  fig5:
    $ref: "types.yaml#/group"
    description: Final sizes and duration against β.
    properties:
      omega:
        $ref: "types.yaml#/probability"
        default: 0.45
        description: The chance of vaccination, for one contact and one step.
      stocks:
        $ref: "types.yaml#/probabilities"
        default: [1, 0.5, 0.45, 0.4]
        description: A curve for each stock; 1 is no limit.
      recovery_time:
        $ref: "types.yaml#/steps"
        default: 1
        description: The steps for which a case is infectious.
  fig6:
    $ref: "types.yaml#/group"
    description: Final sizes against ω.
    properties:
      betas:
        $ref: "types.yaml#/probabilities"
        default: [0.2, 0.5]
        description: A column of panels for each chance of infection.
      stocks:
        $ref: "types.yaml#/probabilities"
        default: [0.1, 0.2, 0.3, 0.4, 0.5, 0.7]
        description: A curve for each stock; 1 is no limit.
      marked_stock:
        $ref: "types.yaml#/probability"
        default: 0.3
        description: The one of the stocks whose ω* and ω† are marked.
      recovery_time:
        $ref: "types.yaml#/steps"
        default: 1
        description: The steps for which a case is infectious.
  fig7:
    $ref: "types.yaml#/group"
    description: Phase diagrams.
    properties:
      omega:
        $ref: "types.yaml#/probability"
        default: 0.45
        description: Held fixed in the plane of β and the stock.
      beta:
        $ref: "types.yaml#/probability"
        default: 0.5
        description: Held fixed in the plane of ω and the stock.
      recovery_time:
        $ref: "types.yaml#/steps"
        default: 1
        description: The steps for which a case is infectious.
  figD1:
    $ref: "types.yaml#/group"
    description: Graphical solutions for the thresholds.
    properties:
      omega:
        type: number
        minimum: 0.01
        maximum: 0.99
        default: 0.45
        description: Held fixed in Eq. D.4.
      beta:
        $ref: "types.yaml#/chance"
        default: 0.5
        description: Held fixed in Eq. D.5.
      stocks:
        $ref: "types.yaml#/chances"
        default: [0.4, 0.5, 0.574, 0.606, 0.7]
        description: A curve for each stock.
      recovery_time:
        $ref: "types.yaml#/steps"
        default: 1
        description: The steps for which a case is infectious.
  figE1:
    $ref: "types.yaml#/group"
    description: As Fig. 5, with a longer illness.
    properties:
      omega:
        $ref: "types.yaml#/probability"
        default: 0.45
        description: The chance of vaccination, for one contact and one step.
      stocks:
        $ref: "types.yaml#/probabilities"
        default: [1, 0.5]
        description: A curve for each stock; 1 is no limit.
      recovery_time:
        $ref: "types.yaml#/steps"
        default: 3
        description: The steps for which a case is infectious.
  figE2:
    $ref: "types.yaml#/group"
    description: Final sizes on a power-law network, with no limit on the stock.
    properties:
      exponent:
        $ref: "types.yaml#/positive"
        default: 2.2
        description: Of the degree distribution.
      k_min:
        $ref: "types.yaml#/count"
        default: 3
        description: The least degree.
      k_max:
        type: integer
        minimum: 1
        maximum: 1000000
        default: 500
        description: The largest degree.
      omegas:
        $ref: "types.yaml#/probabilities"
        default: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
        description: A curve for each chance of vaccination.
      recovery_time:
        $ref: "types.yaml#/steps"
        default: 1
        description: The steps for which a case is infectious.
  final_sizes:
    $ref: "types.yaml#/group"
    description: Beyond the paper, simulations over the theory of Fig. 5, with its parameters.
    properties:
      betas:
        $ref: "types.yaml#/probabilities"
        x-role: samples
        default: {smoke: [0.3], standard: [0.22, 0.25, 0.27, 0.3, 0.4, 0.6, 0.9], paper: [0.2, 0.22, 0.25, 0.27, 0.29, 0.32, 0.36, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]}
        description: Each is a batch for each stock.
      initial:
        $ref: "types.yaml#/count"
        default: 20
        description: First cases. Enough that nearly every run takes off.
      runs:
        $ref: "types.yaml#/samples"
        default: {smoke: 4, standard: 20, paper: 200}
        description: Runs for each β and stock.
      batch:
        $ref: "types.yaml#/batch"
        default: {smoke: 4, standard: 20, paper: 200}
        description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
  second_wave:
    $ref: "types.yaml#/group"
    description: Beyond the paper, the chance of a second wave near β*.
    properties:
      omega:
        $ref: "types.yaml#/probability"
        default: 0.45
        description: The chance of vaccination, for one contact and one step.
      stock:
        $ref: "types.yaml#/probability"
        default: 0.4
        description: The doses, as a fraction of the population.
      recovery_time:
        $ref: "types.yaml#/steps"
        default: 1
        description: The steps for which a case is infectious.
      nodes:
        $ref: "types.yaml#/sweep"
        items: {$ref: "types.yaml#/nodes"}
        default: {smoke: [20000], standard: [10000, 100000, 1000000], paper: [10000, 100000, 1000000]}
        description: A curve for each size of network.
      offsets:
        $ref: "types.yaml#/sweep"
        items: {type: number}
        x-role: samples
        default: {smoke: [-1, 1], standard: [-1.5, -0.8, -0.3, 0.1, 0.5, 1, 2], paper: [-2, -1.5, -1, -0.8, -0.5, -0.3, 0, 0.1, 0.3, 0.5, 0.8, 1, 1.5, 2, 3]}
        description: Values of (β − β*)·√nodes. The transition is about 1 wide in these units.
      initial:
        $ref: "types.yaml#/count"
        default: 10
        description: First cases. Enough that nearly every run takes off.
      runs:
        $ref: "types.yaml#/samples"
        default: {smoke: 20, standard: 200, paper: 2000}
        description: Runs for each size and offset.
      batch:
        $ref: "types.yaml#/batch"
        default: {smoke: 20, standard: 200, paper: 1000}
        description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
