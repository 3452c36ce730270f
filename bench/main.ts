import { cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { generateSigningKey, startLocalIssuer } from '../cli/dev/issuer.js';
import { print } from '../cli/output.js';
import { Bench, type BenchOptions, type Scenario } from './harness/bench.js';
import { formatRow, TABLE_HEAD } from './harness/figures.js';
import { checks, consume } from './scenarios/checks.js';
import { credits } from './scenarios/credits.js';
import { defaultPlan } from './scenarios/default-plan.js';
import { billingRun, tenfold } from './scenarios/growth.js';
import { joined } from './scenarios/joined.js';
import { page } from './scenarios/page.js';
import { pauses } from './scenarios/pauses.js';
import { fanOut, pushes } from './scenarios/pushes.js';
import { usage } from './scenarios/usage.js';
import { webhooks } from './scenarios/webhooks.js';

const SCENARIOS: Record<string, Scenario> = {
  page,
  joined,
  checks,
  tenfold,
  usage,
  webhooks,
  pushes,
  'fan-out': fanOut,
  consume,
  credits,
  'billing-run': billingRun,
  'default-plan': defaultPlan,
  pauses,
};

const command = new Command('npm run bench --')
  .addArgument(new Argument('[scenarios...]', 'all by default').choices(Object.keys(SCENARIOS)))
  .option(
    '--server-url <url>',
    'measure on this server, in databases named tollgraph_bench_*, instead of on SQLite',
  )
  .option('--redis-url <url>', 'for split mode')
  .option('--customers <count>', 'the usual size; each has 100 usage events', Number, 10_000)
  .option('--seconds <count>', 'the length of one measurement', Number, 4)
  .option('--repeats <count>', 'measurements after the warm-up', Number, 3)
  .parse();

const issuer = await startLocalIssuer(await generateSigningKey());
const bench = new Bench(command.opts<BenchOptions>(), issuer);
print(
  `${bench.databaseKind}, Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}\n\n${TABLE_HEAD}`,
);
for (const [name, scenario] of Object.entries(SCENARIOS)) {
  if (command.args.length > 0 && !command.args.includes(name)) continue;
  for (const row of await scenario(bench).finally(() => bench.stopServers())) print(formatRow(row));
}
await issuer.stop();
