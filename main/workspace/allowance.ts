// How many threads this process should use: by its cores and memory, its cgroup, its Slurm job and its address space.
import { availableParallelism, totalmem } from 'node:os';
import type { ThreadPlan } from '../../app/document/protocol/messages.ts';
import { addressLimit, largestMemory, systemFile } from '../../app/runtime/addressSpace.ts';
import { counted, formatBytes } from '../../app/runtime/wording.ts';
import { THREAD_ADDRESSES } from './thread.ts';

const MB = 2 ** 20;
/** A busy thread takes up to half of this. The other half is left to the data that threads share. */
const THREAD_MEMORY = 512 * MB;
/** More are taken only when the user or Slurm asks: a machine so large is shared, and few jobs gain by them. */
const MOST_UNASKED = 32;
/** Electron has room for 100 to 125 WebAssembly memories in all, and a thread that serves every kind holds about 8. */
const MOST_IN_ELECTRON = 12;
/** The WebAssembly memories of a thread that serves one file. */
const MEMORIES_A_THREAD = 4;

export interface System {
  cores: number;
  memory: number;
  electron: boolean;
  env: NodeJS.ProcessEnv;
  read(path: string): string;
}

function thisSystem(): System {
  const electron = 'electron' in process.versions;
  return { cores: availableParallelism(), memory: totalmem(), electron, env: process.env, read: systemFile };
}

/** "max", -1, 0 and no value at all each mean that there is no limit. */
function limitIn(value: string | number | undefined): number {
  return Number(value) > 0 ? Number(value) : Infinity;
}

/** The tightest limits of the process's cgroups and their ancestors. In a container only the topmost may be visible. */
function cgroupLimits(read: System['read']): { cores: number; memory: number } {
  let [cores, memory] = [Infinity, Infinity];
  // Version 2 has one line that names no controller, and version 1 a line and a folder for each set of them.
  for (const [, controllers, path] of read('/proc/self/cgroup').matchAll(/^\d+:(.*?):(.*)$/gm)) {
    const names = path.split('/').filter(Boolean);
    for (let depth = 0; depth <= names.length; depth++) {
      const file = (name: string): string =>
        read(['/sys/fs/cgroup', controllers, ...names.slice(0, depth), name].filter(Boolean).join('/'));
      const [quota, period] = controllers
        ? [file('cpu.cfs_quota_us'), file('cpu.cfs_period_us')]
        : file('cpu.max').split(' ');
      cores = Math.min(cores, Math.ceil(limitIn(Number(quota) / Number(period))));
      const limits = controllers ? ['memory.limit_in_bytes'] : ['memory.max', 'memory.high'];
      memory = Math.min(memory, ...limits.map((name) => limitIn(file(name))));
    }
  }
  return { cores, memory };
}

function slurmLimits(env: System['env']): { cores: number; memory: number } {
  const cores = limitIn(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE);
  const perCore = limitIn(env.SLURM_MEM_PER_CPU) * limitIn(env.SLURM_CPUS_ON_NODE ?? cores);
  return { cores, memory: MB * Math.min(limitIn(env.SLURM_MEM_PER_NODE), perCore) };
}

/** The user's wish overrules an allowance of cores, which only slows the work, but not one that would end it. */
export function planThreads(wanted: number | undefined, system = thisSystem()): ThreadPlan {
  const [cgroup, slurm] = [cgroupLimits(system.read), slurmLimits(system.env)];
  const memory = Math.min(system.memory, cgroup.memory, slurm.memory);
  const ceilings: [threads: number, reason: string][] = [
    // A second thread on a core can use the time in which the first waits for the disk. A third adds nothing.
    [2 * system.cores, `there ${system.cores === 1 ? 'is' : 'are'} only ${counted(system.cores, 'core')}`],
    [memory / THREAD_MEMORY, `the memory is limited to ${formatBytes(memory)}`],
  ];
  if (system.electron) ceilings.push([MOST_IN_ELECTRON, 'the desktop app has room for no more']);
  const addresses = addressLimit(system.read);
  if (addresses) {
    const each = THREAD_ADDRESSES + MEMORIES_A_THREAD * largestMemory(addresses);
    ceilings.push([addresses / 2 / each, `virtual memory is limited to ${formatBytes(addresses)} (ulimit -v)`]);
  }
  const [[ceiling, reason]] = ceilings.sort(([a], [b]) => a - b);
  const most = Math.max(1, Math.floor(ceiling));
  const usual = Math.min(most, system.cores, cgroup.cores, slurm.cores < Infinity ? slurm.cores : MOST_UNASKED);
  return { threads: Math.min(wanted ?? usual, most), wanted, usual, most, reason };
}
