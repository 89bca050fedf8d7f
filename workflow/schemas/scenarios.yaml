type: object
default: {}
description: Plans on your own networks, each under a name of your choice. null removes one.
additionalProperties:
  $ref: "types.yaml#/group"
  properties:
    file:
      type: [string, 'null']
      default: null
      description: The network's file. Give this, degrees or generate.
    degrees:
      type: [string, 'null']
      default: null
      description: A degree table's file.
    generate:
      type: [string, 'null']
      default: null
      description: school, poisson:MEAN or power_law:EXPONENT,K_MIN,K_MAX.
    nodes:
      type: [integer, 'null']
      minimum: 2
      default: null
      description: The number of people, with degrees or generate.
    columns:
      type: [string, 'null']
      default: null
      description: The role of each column, such as time,source,target.
    min_weight:
      type: [number, 'null']
      minimum: 0
      default: null
      description: Drops lighter edges.
    format:
      enum: [edges, matrix, xlsx, mtx, pajek, gml, graphml, npz, null]
      default: null
      description: Only if the contents leave doubt.
    encoding:
      type: [string, 'null']
      default: null
      description: Such as cp1251.
    header:
      type: [boolean, 'null']
      default: null
      description: Whether the first row holds names.
    sheet:
      type: [string, integer, 'null']
      default: null
      description: A workbook's sheet, by name or number.
    separator:
      type: [string, 'null']
      default: null
      description: What separates the cells.
    decimal:
      enum: [., ',', null]
      default: null
      description: The decimal sign.
    doses:
      type: integer
      minimum: 0
      description: The stock.
    r0:
      type: [number, 'null']
      minimum: 0
      default: null
      description: The basic reproduction number. Give this or beta.
    beta:
      type: [number, 'null']
      minimum: 0
      maximum: 1
      default: null
      description: The chance of infection, for one contact and one step.
    recovery_time:
      $ref: "types.yaml#/steps"
      default: 1
      description: The steps for which a case is infectious.
    weighted:
      type: boolean
      default: false
      description: Whether a contact of weight w infects with 1 − (1 − β)^w.
    initial:
      $ref: "types.yaml#/count"
      default: 1
      description: First cases.
    efficacy:
      $ref: "types.yaml#/probability"
      default: 1
      description: The chance that a dose protects.
    delay:
      type: integer
      minimum: 0
      maximum: 1000000
      default: 0
      description: The steps that a dose in a ring takes to protect.
    start:
      $ref: "types.yaml#/probability"
      default: 0
      description: Rings begin once this fraction has been infected.
    strategies:
      type: array
      uniqueItems: true
      items: {enum: [random, acquaintance, degree, local_betweenness, betweenness]}
      default: [random, acquaintance, degree, local_betweenness, betweenness]
      description: Ways to vaccinate beforehand.
    depths:
      type: array
      uniqueItems: true
      items: {type: integer, minimum: 1, maximum: 2}
      default: [1, 2]
      description: Of the rings.
    omegas:
      type: array
      uniqueItems: true
      items: {$ref: "types.yaml#/chance"}
      default: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
      description: Chances of reaching a contact at a step.
    large:
      type: [number, 'null']
      exclusiveMinimum: 0
      maximum: 1
      default: null
      description: The fraction infected that makes an outbreak large.
    runs:
      $ref: "types.yaml#/samples"
      default: {smoke: 50, standard: 2000, paper: 10000}
      description: Outbreaks for each policy.
    batch:
      $ref: "types.yaml#/batch"
      default: {smoke: 50, standard: 2000, paper: 2000}
      description: Runs in one job. Raise the runs by whole batches, and only the new ones run.
