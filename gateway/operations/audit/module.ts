import type { Module } from '../../../platform/subgraph/module.js';

export const auditModule: Module = {};
