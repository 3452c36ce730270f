/** Empty until the file that `tollgraph catalog types` writes fills it with the keys of your catalog. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Register {}

type Registered<Name extends string> = Register extends Record<Name, infer Key extends string> ? Key : string;

export type FeatureKey = Registered<'featureKey'>;
export type PlanKey = Registered<'planKey'>;
export type PackKey = Registered<'packKey'>;
