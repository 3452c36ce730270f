import type { Module } from '../../../platform/subgraph/module.js';
import { linkedAccountErasure } from './erasure.js';

export const linksModule: Module = { followers: [linkedAccountErasure] };
