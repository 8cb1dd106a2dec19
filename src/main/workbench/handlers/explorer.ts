import type { ExplorerRequests } from '../../../shared/api/explorer'
import type { Handlers, Services } from './handler'

export function explorerHandlers(_services: Services): Handlers<keyof ExplorerRequests> {
  return {}
}
