import type { Command } from 'commander'

export function addIdentifyCommand(_program: Command): void {}
