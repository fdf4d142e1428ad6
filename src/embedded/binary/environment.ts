const RSEQ = "glibc.pthread.rseq";

/**
 * On Linux 6.19 to 7.0.13, MongoDB 8 crashes or refuses to start if its allocator keeps per-CPU
 * caches (SERVER-121912). It keeps none once glibc has claimed the kernel's restartable sequences.
 * That is asked for on every kernel, as some builds also refuse the later ones, which are mended.
 */
export function mongodEnvironment(): NodeJS.ProcessEnv {
  const tunables = (process.env.GLIBC_TUNABLES ?? "").split(":");
  const others = tunables.filter((tunable) => tunable !== "" && !tunable.startsWith(`${RSEQ}=`));
  return { ...process.env, GLIBC_TUNABLES: [...others, `${RSEQ}=1`].join(":") };
}
