export const EXPLORER_TASKS = {}
