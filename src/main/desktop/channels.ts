export const CHANNELS = {
  invoke: 'gainsmith:invoke',
  event: 'gainsmith:event',
  openFile: 'gainsmith:open-file',
  saveFile: 'gainsmith:save-file',
} as const
