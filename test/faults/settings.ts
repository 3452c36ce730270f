/** FAULTS_KILLS shortens a run, and FAULTS_SEED picks another order of faults and calls. */
export const KILLS = Number(process.env.FAULTS_KILLS || 20);
export const SEED = Number(process.env.FAULTS_SEED || 1);

export const TIME_LIMIT = 15 * 60_000;

export function report(title, figures) {
  process.stdout.write(`${title}, seed ${SEED}: ${JSON.stringify(figures)}\n`);
}
