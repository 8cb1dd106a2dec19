import type { Command } from 'commander'

export function addOptimizersCommand(_program: Command): void {}
