# Every parameter of the workflow. The values here are the papers' own, or ours where a paper is silent.
# Any value may be given for each scale, as in {smoke: 4, standard: 10, paper: 10}. See docs/config.md.

scale: standard  # Picks the sample sizes. smoke is for tests, and paper has the published sizes.
seed: 1  # Every random number derives from it.

# Ring vaccination with a finite stock (Di Muro et al., 2018).
ring:
  # The Poisson degree distribution of all figures but 1 and E2.
  degrees:
    mean: 10  # The mean degree.
    k_max: 40  # The largest degree. Keep it well above the mean.
  # The size of the network of Fig. 3 and of the simulated final sizes.
  nodes: {smoke: 20000, standard: 1000000, paper: 1000000}
  initial_fraction: 1e-06  # The first cases of the theory. 1/nodes matches one first case.
  # Evenly spaced points on each theory curve; more are added near thresholds.
  points: {smoke: 20, standard: 200, paper: 400}

  # A real run on a small network, in which the stock ends.
  fig1:
    nodes: 10  # The size of the network.
    doses: 3  # The stock, in doses. Leave most of the nodes without one.
    beta: 0.7  # The chance of infection, for one contact and one step.
    omega: 0.4  # The chance of vaccination, for one contact and one step.

  # Simulation and theory in time.
  fig3:
    beta: 0.168  # The chance of infection, for one contact and one step.
    omega: 0.45  # The chance of vaccination, for one contact and one step.
    stock: 0.5  # The doses, as a fraction of the population.
    recovery_time: 3  # The steps for which a case is infectious.
    runs: {smoke: 4, standard: 10, paper: 10}  # Outbreaks that take off from one first case.

  # The theory in time, on both sides of β*.
  fig4:
    betas: [0.25809, 0.2581, 0.2668, 0.4]  # A panel for each chance of infection.
    omega: 0.45  # The chance of vaccination, for one contact and one step.
    stock: 0.4  # The doses, as a fraction of the population.
    recovery_time: 1  # The steps for which a case is infectious.

  # Final sizes and duration against β.
  fig5:
    omega: 0.45  # The chance of vaccination, for one contact and one step.
    stocks: [1, 0.5, 0.45, 0.4]  # A curve for each stock; 1 is no limit.
    recovery_time: 1  # The steps for which a case is infectious.

  # Final sizes against ω.
  fig6:
    betas: [0.2, 0.5]  # A column of panels for each chance of infection.
    stocks: [0.1, 0.2, 0.3, 0.4, 0.5, 0.7]  # A curve for each stock; 1 is no limit.
    marked_stock: 0.3  # The one of the stocks whose ω* and ω† are marked.
    recovery_time: 1  # The steps for which a case is infectious.

  # Phase diagrams.
  fig7:
    omega: 0.45  # Held fixed in the plane of β and the stock.
    beta: 0.5  # Held fixed in the plane of ω and the stock.
    recovery_time: 1  # The steps for which a case is infectious.

  # Graphical solutions for the thresholds.
  figD1:
    omega: 0.45  # Held fixed in Eq. D.4.
    beta: 0.5  # Held fixed in Eq. D.5.
    stocks: [0.4, 0.5, 0.574, 0.606, 0.7]  # A curve for each stock.
    recovery_time: 1  # The steps for which a case is infectious.

  # As Fig. 5, with a longer illness.
  figE1:
    omega: 0.45  # The chance of vaccination, for one contact and one step.
    stocks: [1, 0.5]  # A curve for each stock; 1 is no limit.
    recovery_time: 3  # The steps for which a case is infectious.

  # Final sizes on a power-law network, with no limit on the stock.
  figE2:
    exponent: 2.2  # Of the degree distribution.
    k_min: 3  # The least degree.
    k_max: 500  # The largest degree.
    omegas: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]  # A curve for each chance of vaccination.
    recovery_time: 1  # The steps for which a case is infectious.

  # Beyond the paper, simulations over the theory of Fig. 5, with its parameters.
  final_sizes:
    betas:  # Each is a batch for each stock.
      smoke: [0.3]
      standard: [0.22, 0.25, 0.27, 0.3, 0.4, 0.6, 0.9]
      paper: [0.2, 0.22, 0.25, 0.27, 0.29, 0.32, 0.36, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
    initial: 20  # First cases. Enough that nearly every run takes off.
    runs: {smoke: 4, standard: 20, paper: 200}  # Runs for each β and stock.

  # Beyond the paper, the chance of a second wave near β*.
  second_wave:
    omega: 0.45  # The chance of vaccination, for one contact and one step.
    stock: 0.4  # The doses, as a fraction of the population.
    recovery_time: 1  # The steps for which a case is infectious.
    # A curve for each size of network.
    nodes: {smoke: [20000], standard: [10000, 100000, 1000000], paper: [10000, 100000, 1000000]}
    offsets:  # Values of (β − β*)·√nodes. The transition is about 1 wide in these units.
      smoke: [-1, 1]
      standard: [-1.5, -0.8, -0.3, 0.1, 0.5, 1, 2]
      paper: [-2, -1.5, -1, -0.8, -0.5, -0.3, 0, 0.1, 0.3, 0.5, 0.8, 1, 1.5, 2, 3]
    initial: 10  # First cases. Enough that nearly every run takes off.
    runs: {smoke: 20, standard: 200, paper: 2000}  # Runs for each size and offset.
