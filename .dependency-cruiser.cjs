const forbid = (name, from, to) => ({ name, severity: 'error', from: { path: from }, to });

const LOOSE = 'files';

/**
 * Rules for a folder whose rooms are listed by floor, lowest first. A room imports only from lower floors,
 * so rooms can form no loop. Files that are in no room are on the floor that lists `LOOSE`.
 */
function floorRules(folder, floors) {
  const pathsOf = (rooms) => rooms.map((room) => `^${folder}/${room === LOOSE ? '[^/]+$' : `${room}/`}`);
  const rules = floors.flatMap((rooms, floor) =>
    rooms.map((room) =>
      forbid(`${folder}/${room}-imports-only-from-lower-floors`, pathsOf([room]), {
        path: `^${folder}/`,
        pathNot: pathsOf([room, ...floors.slice(0, floor).flat()]),
      }),
    ),
  );
  const withoutFloor = { path: `^${folder}/`, pathNot: pathsOf(floors.flat()) };
  const hasFloor = { name: `every-room-of-${folder}-has-a-floor`, severity: 'error' };
  // A rule sees only imports, so such a room is caught at either end of one.
  return [...rules, { ...hasFloor, from: withoutFloor, to: {} }, { ...hasFloor, from: {}, to: withoutFloor }];
}

module.exports = {
  forbidden: [
    ...floorRules('subgraphs/billing', [
      ['catalog', 'migrations'],
      ['customers'],
      ['records', 'usage'],
      ['entitlements', 'invoicing'],
      ['contracts', 'mirror', 'notifications', 'packs'],
      ['selling'],
      [LOOSE],
    ]),
    ...floorRules('platform', [
      [LOOSE],
      ['money', 'time'],
      ['database'],
      ['config', 'access'],
      ['runtime'],
      ['work'],
      ['subgraph'],
      ['pricing'],
    ]),
    forbid('mirror-has-no-loop', '^subgraphs/billing/mirror/', {
      circular: true,
      viaOnly: { path: '^subgraphs/billing/mirror/' },
    }),
    forbid('a-refresh-is-handed-its-kinds', '^subgraphs/billing/mirror/(refresh|remove)\\.ts$', {
      path: '^subgraphs/billing/(mirror|records)/[^/]+/',
    }),
    forbid('platform-imports-nothing-above', '^platform/', { path: '^(cli|gateway|subgraphs|providers)/' }),
    forbid('providers-import-only-platform', '^providers/', { path: '^(cli|gateway|subgraphs)/' }),
    forbid('providers-know-no-database-or-graphql', '^providers/', {
      path: '^platform/(database|subgraph)/|^node_modules/(typeorm|graphql|type-graphql)/',
    }),
    forbid('subgraphs-stand-alone', '^subgraphs/([^/]+)/', {
      path: '^(cli|gateway|subgraphs)/',
      pathNot: '^subgraphs/$1/',
    }),
    forbid('subgraphs-know-no-provider', '^subgraphs/', {
      path: '^providers/',
      pathNot: '^providers/facts/',
    }),
    forbid('gateway-imports-no-subgraph', '^gateway/', { path: '^(cli|subgraphs)/' }),
    forbid('browsers-load-no-server-code', '^(client|console)/', {
      path: '^(cli|gateway|subgraphs|providers|platform)/',
    }),
    forbid('source-imports-no-test', '^(cli|gateway|subgraphs|providers|platform)/', {
      path: '^(test|bench|scripts)/',
    }),
    forbid('source-imports-no-dev-dependency', '^(cli|gateway|subgraphs|providers|platform)/', {
      dependencyTypes: ['npm-dev', 'npm-no-pkg'],
      dependencyTypesNot: ['type-only'],
    }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node'] },
  },
};
