/** What a job may ask for. docs/jobs.md lists these; they keep memory within what WebAssembly can address. */
export const LIMITS = {
  states: 200,
  modes: 100_000,
  quadraticTerms: 100_000,
  /** In one list. */
  baths: 1000,
  coordinates: 1000,
  outputPoints: 100_001,
  /** Output points times series. */
  outputValues: 4_000_000,
  trajectories: 1e12,
  stepsPerTrajectory: 1e9,
  /** Characters of a number with its unit. */
  quantityLength: 1000,
  /** Characters of an observable's name. */
  nameLength: 200,
  formulaLength: 50_000,
  formulaDepth: 200,
  /** In all formulas of a model, derivatives included. */
  formulaOperations: 500_000,
  /** Of a number basis. Its states are occupations times electronic states, and work is one run's multiplications. */
  numberModes: 10,
  numberLevels: 400,
  numberStates: 4_000_000,
  numberWork: 4e12,
  /** Of a correlation function: the basis that is diagonalised whole, a sparse Hamiltonian, and all thermal states together. */
  eigenstates: 2000,
  matrixElements: 20_000_000,
  thermalAmplitudes: 20_000_000,
  exactCoordinates: 3,
  /** Up to so many states, a saved trajectory has their couplings, whose cost grows steeply. */
  couplingStates: 10,
  hierarchyStates: 24,
  /** Of a quantised mode, as far as a run reaches them. */
  hierarchyLevels: 100,
  /** Complex numbers in all auxiliary matrices, of 16 bytes and with four copies for the step. */
  hierarchyElements: 4e6,
  /** Of a matrix product state. A warm mode counts twice. Channels cross one bond, and work is one run's multiplications. */
  mpsModes: 400,
  mpsLevels: 400,
  mpsChannels: 128,
  mpsSiteSteps: 500_000,
  mpsBytes: 2 ** 29,
  mpsWork: 2e12,
  /** Of a master equation: the numbers in its baths' matrices or in its past, and one run's multiplications. */
  masterElements: 1e7,
  masterWork: 2e10,
  gridPoints: 2 ** 22,
  /** Grid points times the square of the number of states. */
  gridMatrixElements: 2 ** 24,
  thermalStates: 500,
  /** Of `scheme: hopping`, whose cost grows with the cube. */
  hoppingPackets: 1000,
  /** Of `gaussian-packets`: packets in one field, and steps in one run. */
  packets: 2000,
  packetSteps: 200_000,
  /** Times of densities or of amplitude histograms, saved trajectories, and observables. */
  tables: 1000,
  /** Of a `tabulated` model: positions times varying elements. */
  splineValues: 200_000,
  /** Jumps of `jfbts`, and segments of `ildm`. */
  jumps: 100,
  segments: 10_000,
  /** Of one trajectory of `branching`. */
  branches: 1_000_000,
  /** Of `ildm`: states squared, times the coordinates plus the states squared. */
  branchValues: 3_000_000,
  /** Of `correlation`: beads of a path, free coordinates, and the size of an element of `a` or `b`. */
  beads: 512,
  thermalCoordinates: 32,
  operatorElement: 1e12,
  /** Of a cluster's solvent. */
  molecules: 100,
  /** Pulses of a job, the multiple of one's wave vector in a direction, and the runs of a phase cycle. */
  pulses: 1000,
  photons: 20,
  phaseRuns: 4096,
  /** Of `scan`: the runs of all its fields together. */
  scanRuns: 10_000,
  workers: 1024,
  shards: 100_000,
  /** Numbers, texts, lists and sets of fields in one job, with YAML's aliases written out. */
  jobValues: 2_000_000,
  fileBytes: 16 * 2 ** 20,
  /** The YAML parser is slow and needs hundreds of times the file's size in memory; a larger file must be JSON. */
  yamlBytes: 2 ** 20,
  /** Of a table in a file, whose rows count as `outputPoints` and whose cells as `jobValues`. */
  lineLength: 100_000,
  /** Of an .xlsx file, once it is unpacked. */
  workbookBytes: 64 * 2 ** 20,
  workbookParts: 1000,
  /** Of a frequency calculation. */
  atoms: 300,
  linesAboveHeader: 1000,
  charactersAboveHeader: 500_000,
  yamlAliases: 10_000,
  yamlDepth: 100,
} as const;
