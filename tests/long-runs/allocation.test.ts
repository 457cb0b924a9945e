import { expect, test } from "vitest";
import { allottedCores, placeOf } from "../../ts/platform/allocation.js";

const array = (id, first, last, step = 1, count = (last - first) / step + 1) => ({
  SLURM_ARRAY_TASK_ID: `${id}`,
  SLURM_ARRAY_TASK_MIN: `${first}`,
  SLURM_ARRAY_TASK_MAX: `${last}`,
  SLURM_ARRAY_TASK_STEP: `${step}`,
  SLURM_ARRAY_TASK_COUNT: `${count}`,
});
const batch = { ENVIRONMENT: "BATCH", SLURM_PROCID: "0", SLURM_NTASKS: "4" };
const srun = { ...batch, SLURM_PROCID: "2", SLURM_STEP_NUM_TASKS: "3" };
const openMpi = { OMPI_COMM_WORLD_RANK: "5", OMPI_COMM_WORLD_SIZE: "8" };

test.each([
  ["--array=0-3", array(2, 0, 3), "2/4"],
  ["--array=1-4", array(4, 1, 4), "3/4"],
  ["--array=10-30:10", array(20, 10, 30, 10), "1/3"],
  ["an array whose script has several tasks", { ...batch, ...array(1, 0, 1) }, "1/2"],
  ["srun with fewer tasks than its job", srun, "2/3"],
  ["srun in an array", { ...srun, ...array(1, 0, 1) }, "5/6"],
  ["Open MPI", openMpi, "5/8"],
  ["Open MPI in a Slurm job", { ...srun, ...openMpi }, "5/8"],
  ["MPICH", { PMI_RANK: "1", PMI_SIZE: "2" }, "1/2"],
])("the place in %s", (_, environment, shard) => {
  const { index, count } = placeOf(environment);
  expect(`${index}/${count}`).toBe(shard);
});

test.each([
  ["a batch script without srun", batch, "neither"],
  ["--array=1,4,5", array(4, 1, 5, 1, 3), "a part of a larger one"],
  ["--array=7", array(7, 7, 7), "a part of a larger one"],
  ["a rank beyond the size", { PMI_RANK: "2", PMI_SIZE: "2" }, "only 2 processes"],
])("%s gives no place", (_, environment, cause) => {
  expect(() => placeOf(environment)).toThrow(cause);
});

test.each([
  ["nothing allotted", {}, 64, 64],
  ["bound to some cores", {}, 6, 6],
  ["--cpus-per-task", { SLURM_CPUS_PER_TASK: "4", SLURM_CPUS_ON_NODE: "16" }, 64, 4],
  ["a batch script", { SLURM_CPUS_ON_NODE: "16" }, 64, 16],
  [
    "srun's tasks on a later node",
    { SLURM_CPUS_ON_NODE: "16", SLURM_STEP_TASKS_PER_NODE: "8(x2),4", SLURM_NODEID: "2" },
    64,
    4,
  ],
  ["unbound MPI ranks", { OMPI_COMM_WORLD_LOCAL_SIZE: "16" }, 64, 4],
  ["MPI ranks bound to a core", { OMPI_COMM_WORLD_LOCAL_SIZE: "2" }, 1, 1],
  ["more ranks than cores", { MPI_LOCALNRANKS: "100" }, 64, 1],
  ["nonsense", { SLURM_CPUS_PER_TASK: "many" }, 64, 64],
])("the cores of 64 with %s", (_, environment, usable, cores) => {
  expect(allottedCores(environment, usable, 64)).toBe(cores);
});
