import type { Fact } from '../../platform/runtime/fact.js';
import type { BillingData } from './billing.js';
import type { CatalogData } from './catalog.js';
import type { IdentityData } from './identity.js';

/** The data of each kind of mirrored object. */
export type DataByKind = IdentityData & CatalogData & BillingData;

export type Kind = keyof DataByKind;

export type FactOf<Of extends Kind> = Fact<Of, DataByKind[Of]>;

export type AnyFact = { [Of in Kind]: FactOf<Of> }[Kind];
