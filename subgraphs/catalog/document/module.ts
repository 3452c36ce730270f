import type { Module } from '../../../platform/subgraph/module.js';
import { DocumentResolver } from './resolvers.js';

export const documentModule: Module = { resolvers: [DocumentResolver] };
