# `npm run schema` runs this after it has written the schema files.
config:
  documentMode: string
  useTypeImports: true
  strictScalars: true
  scalars: { DateTime: string, Decimal: string, Duration: string, JSON: unknown, ID: string }
generates:
  # Calls between Tollgraph's own parts also use internal fields, which only the supergraph has.
  .:
    schema: schema/supergraph.graphql
    documents: '{cli,gateway,platform,subgraphs}/**/*.graphql'
    preset: near-operation-file
    presetConfig: &beside { extension: .generated.ts }
    plugins: &typed [typescript-operations, typed-document-node]
    config:
      scalars:
        DateTime: string
        Decimal: string
        Duration: string
        JSON: unknown
        ID: string
        join__FieldSet: string
        link__Import: unknown
  test:
    schema: schema/api.graphql
    documents: '{client,console,test}/**/*.graphql'
    preset: near-operation-file
    presetConfig: *beside
    plugins: *typed
