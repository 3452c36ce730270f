import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { envFileWarnings } from '../../cli/env-file.js';
import { unknownNameWarnings } from '../../cli/setting-warnings.js';
import { runCli, spawnCli } from '../support/cli.js';
import { scratchFolder } from '../support/databases.js';
import { ADMIN_KEY } from '../support/server.js';

test.each([
  ['set PORT=1', 'line 1: this is not NAME=value'],
  ['A=1\r\n$env:PORT = "1"', 'line 2: this is not NAME=value'],
  ['A=hunter2#more', 'the value of A is cut at "#"'],
  ['A=#hunter2', 'the value of A is cut at "#"'],
  ['A="hunter2\nB=1', 'the value of A starts with a quote'],
  ['A=“hunter2”', 'the value of A starts with a quote'],
  ['A="hunter2\nREDIS_URL=x"', 'runs on over the settings below it'],
  ['A=hunter2\nA=', 'line 2: A replaces its value of line 1'],
])('%j in .env gets a warning that shows no value', (text, warning) => {
  expect(envFileWarnings(text)).toEqual([expect.stringContaining(warning)]);
  expect(envFileWarnings(text).join()).not.toContain('hunter2');
});

test('what is read as it was meant gets none', () => {
  const text = `# note\n\nexport A = 1 # why\nB='a#b' # why\nC="-----BEGIN\nabc def\nQUJD=\n-----END"\nD=\nD=2\nE: 3\nF="a\\"b"\nG= # later`;

  expect(envFileWarnings(text)).toEqual([]);
});

test('names that look like settings are told apart from those of other programs', () => {
  const names = 'TOLLGRAPH_DATABASE_URL tollgraph_admin_key TOLGRAPH_JWT_ISSUER TOLLGRAPH_NONSENSE';
  const others = 'POST TOLLGRAPH_METRICS_PORT TOLLGRAPH_BILLING_URL TOLLGRAPH_SERVICE_HOST';
  const environment = Object.fromEntries(`${names} ${others}`.split(' ').map((name) => [name, '1']));

  expect(unknownNameWarnings({ ...environment, TOLLGRAPH_PORT: 'tcp://10.0.0.1:4000' })).toEqual([
    'TOLLGRAPH_DATABASE_URL is not a setting, so it is ignored. Did you mean DATABASE_URL?',
    'tollgraph_admin_key is not a setting, so it is ignored. Did you mean TOLLGRAPH_ADMIN_KEY?',
    'TOLGRAPH_JWT_ISSUER is not a setting, so it is ignored. Did you mean TOLLGRAPH_JWT_ISSUER?',
    'TOLLGRAPH_NONSENSE is not a setting, so it is ignored.',
  ]);
});

test('serve and doctor warn, and an empty variable hides nothing in .env', async () => {
  const cwd = scratchFolder();
  const lines = [`TOLLGRAPH_ADMIN_KEY=${ADMIN_KEY}`, 'set HOST=0.0.0.0', 'TOLLGRAPH_JWT_AUDIENCES=app'];
  writeFileSync(join(cwd, '.env'), lines.join('\n'));
  const env = { PORT: '0', TOLLGRAPH_ADMIN_KEY: '' };
  const warnings = /\.env, line 2: this is not NAME=value[^]*Did you mean TOLLGRAPH_JWT_AUDIENCE\?/;

  const doctor = await runCli(['doctor'], { cwd, env });
  const serve = spawnCli(['serve'], {
    cwd,
    env: { ...env, TOLLGRAPH_JWT_ISSUER: 'http://localhost/unused' },
  });
  await serve.waitFor(/Nothing says whom tokens must be for/);

  expect(doctor).toMatchObject({ code: 0, stdout: expect.stringMatching(warnings), stderr: '' });
  expect(doctor.stdout).not.toContain('All are valid');
  expect(serve.output.stderr).toMatch(warnings);
}, 120_000);
