import { expect, onTestFinished, test } from 'vitest';
import { modules, startApp } from '../../cli/app.js';
import { gather } from '../../platform/subgraph/module.js';
import { borrowDatabase } from '../support/databases.js';
import { ADMIN_KEY } from '../support/server.js';

const withParts = (list) => list.flatMap((module) => [module, ...withParts(module.parts ?? [])]);

// Taken from the handlers, so that a hook which its owner forgot to list under `needs` fails here too.
const hooks = [...new Set(gather(modules, 'hooks').map(({ hook }) => hook))];

test.for(hooks)('start-up fails when the hook $name has no handler', async (hook) => {
  const database = await borrowDatabase();
  onTestFinished(() => database.giveBack());
  for (const module of withParts(modules).filter(({ hooks }) => hooks)) {
    const handlers = module.hooks;
    module.hooks = handlers.filter((handler) => handler.hook !== hook);
    onTestFinished(() => void (module.hooks = handlers));
  }

  const starting = startApp({ PORT: '0', DATABASE_URL: database.url, TOLLGRAPH_ADMIN_KEY: ADMIN_KEY });

  await expect(starting.then(({ runtime }) => runtime.stop())).rejects.toThrow(
    `The hook ${hook.name} has no handler.`,
  );
});
