const forbid = (name, from, to) => ({ name, severity: 'error', from: { path: from }, to });

module.exports = {
  forbidden: [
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
