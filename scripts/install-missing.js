// Runs before `npm start` and `npm test`, so it may use nothing but Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import process from 'node:process';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

const isInstalled = ([path, { version }]) =>
  existsSync(`${path}/package.json`) && readJson(`${path}/package.json`).version === version;

const required = Object.entries(readJson('package-lock.json').packages).filter(
  ([path, entry]) => path !== '' && !entry.optional && !entry.devOptional,
);

const run = (command) => process.exit(spawnSync(command, { stdio: 'inherit', shell: true }).status ?? 1);

// Installing also builds the console.
if (!required.every(isInstalled)) {
  process.stdout.write('Installing dependencies. Where SQLite must be compiled, this takes a few minutes.\n');
  run('npm ci --include=dev --loglevel=error');
} else if (!existsSync('dist/console/index.html')) run('npm run --silent build:console');
