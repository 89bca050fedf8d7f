$ref: "types.yaml#/group"
description: SVIR on a network of communities (Antonopoulos et al., 2022).
properties:
  kinds:
    $ref: "types.yaml#/group"
    description: The three kinds of community.
    properties:
      bronze:
        $ref: "types.yaml#/group"
        description: Not vaccinated.
        properties:
          infection_rate:
            $ref: "types.yaml#/rate"
            default: 0.02
            description: β.
          recovery_rate:
            $ref: "types.yaml#/rate"
            default: 0.01
            description: λ.
          waning_rate:
            $ref: "types.yaml#/rate"
            default: 0.0001
            description: δ, the loss of immunity after infection.
          vaccination_rate:
            $ref: "types.yaml#/rate"
            default: 0
            description: φ. A rate, not a percentage.
          leakiness:
            $ref: "types.yaml#/probability"
            default: 0
            description: ρ, the susceptibility that the vaccine leaves.
      silver:
        $ref: "types.yaml#/group"
        description: A fair vaccine.
        properties:
          infection_rate:
            $ref: "types.yaml#/rate"
            default: 0.02
            description: β.
          recovery_rate:
            $ref: "types.yaml#/rate"
            default: 0.01
            description: λ.
          waning_rate:
            $ref: "types.yaml#/rate"
            default: 0.0001
            description: δ, the loss of immunity after infection.
          vaccination_rate:
            $ref: "types.yaml#/rate"
            default: 40
            description: φ. A rate, not a percentage.
          leakiness:
            $ref: "types.yaml#/probability"
            default: 0.6
            description: ρ, the susceptibility that the vaccine leaves.
      gold:
        $ref: "types.yaml#/group"
        description: A good vaccine.
        properties:
          infection_rate:
            $ref: "types.yaml#/rate"
            default: 0.02
            description: β.
          recovery_rate:
            $ref: "types.yaml#/rate"
            default: 0.01
            description: λ.
          waning_rate:
            $ref: "types.yaml#/rate"
            default: 0.0001
            description: δ, the loss of immunity after infection.
          vaccination_rate:
            $ref: "types.yaml#/rate"
            default: 80
            description: φ. A rate, not a percentage.
          leakiness:
            $ref: "types.yaml#/probability"
            default: 0.3
            description: ρ, the susceptibility that the vaccine leaves.
  initial_fraction:
    $ref: "types.yaml#/seed_fraction"
    default: 1.0e-16
    description: The infected in each community at t = 0. It sets the time of each wave.
  mix:
    type: array
    minItems: 3
    maxItems: 3
    items: {type: integer, minimum: 1}
    default: [5, 25, 30]
    description: Bronze, Silver and Gold communities, in node order. The sum is the network's size.
  weak_coupling:
    $ref: "types.yaml#/positive"
    default: 1.0e-08
    description: α under a lockdown (Figs. 5 to 8 and 13).
  strong_coupling:
    $ref: "types.yaml#/positive"
    default: 0.01
    description: α with free travel (Figs. 9 to 13).
  end_time:
    $ref: "types.yaml#/positive"
    default: 50000
    description: The end of the time axis.
  points:
    $ref: "types.yaml#/points"
    default: {smoke: 51, standard: 501, paper: 1001}
    description: Times in each table; ten times as many for up to three communities.
  networks:
    $ref: "types.yaml#/group"
    description: The random networks.
    properties:
      er_probability:
        $ref: "types.yaml#/chance"
        default: 0.3
        description: The chance of each edge (Erdős–Rényi).
      ws_neighbours:
        type: integer
        minimum: 2
        maximum: 1000
        default: 4
        description: The even degree of the sparse Watts–Strogatz ring.
      ws_rewiring:
        $ref: "types.yaml#/probability"
        default: 0.1
        description: Its chance of rewiring an edge. The paper does not state it.
      ba_edges:
        type: integer
        minimum: 1
        maximum: 1000
        default: 1
        description: The edges of each new node (sparse Barabási–Albert).
      dense_ws_neighbours:
        type: integer
        minimum: 2
        maximum: 1000
        default: 18
        description: The same for the dense Watts–Strogatz network.
      dense_ba_edges:
        type: integer
        minimum: 1
        maximum: 1000
        default: 11
        description: The same for the dense Barabási–Albert network.
  fig2:
    $ref: "types.yaml#/group"
    description: Single communities.
    properties:
      initial_fraction:
        $ref: "types.yaml#/seed_fraction"
        default: 0.01
        description: The infected at t = 0. Large, so that the approach to equilibrium shows.
      end_time:
        $ref: "types.yaml#/positive"
        default: 80000
        description: Long enough for Silver to settle.
  fig4:
    $ref: "types.yaml#/group"
    description: Unconnected communities.
    properties:
      end_time:
        $ref: "types.yaml#/positive"
        default: 60000
        description: The end of the time axis.
  fig7:
    $ref: "types.yaml#/group"
    description: Other mixes.
    properties:
      mixes:
        $ref: "types.yaml#/sweep"
        items: {type: array, minItems: 3, maxItems: 3, items: {type: integer, minimum: 1}}
        default: {smoke: [[5, 25, 30]], standard: [[1, 29, 30], [5, 25, 30], [20, 20, 20], [40, 19, 1], [10, 10, 40]], paper: [[1, 29, 30], [5, 25, 30], [20, 20, 20], [40, 19, 1], [10, 10, 40]]}
        description: A panel for each. All have the sum of mix.
  fig8:
    $ref: "types.yaml#/group"
    description: Many networks.
    properties:
      runs:
        $ref: "types.yaml#/samples"
        default: {smoke: 2, standard: 100, paper: 100}
        description: Networks of each type; also for the table of spectra.
      batch:
        $ref: "types.yaml#/batch"
        default: {smoke: 2, standard: 100, paper: 100}
        description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
