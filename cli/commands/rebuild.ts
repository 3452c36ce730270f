import type { Command } from 'commander';

export function registerRebuild(_program: Command): void {}
