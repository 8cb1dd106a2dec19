import type { Reply, WorkbenchEvent } from '../../shared/api'
import { DESIGN_DRAFT } from '../../shared/api/sessions'
import { isRecord } from '../../shared/input-error'
import { dataDirectory } from '../workbench/data-directory'
import { glanceAtDraft, glanceAtSession } from '../workbench/store/glance'
import type { Workbench } from '../workbench/workbench'

/** Without a page, the user is still to be told of a faulty database. */
const PATIENCE_MS = 1500

/**
 * Stands in for the workbench until a page needs more than its first view does.
 * On two cores, loading the workbench beside the page would delay that view by a quarter.
 */
export class LateWorkbench {
  private readonly need = Promise.withResolvers<void>()
  private readonly opening = Promise.withResolvers<Workbench>()
  private readonly listeners = new Set<(event: WorkbenchEvent) => void>()
  private readonly patience = setTimeout(this.need.resolve, PATIENCE_MS).unref()
  /** From then on, a read could overtake a write. */
  private hasPassedOn = false

  /** Resolves when it is time to `open` it. */
  get needed(): Promise<void> {
    return this.need.promise
  }

  open(workbench: Workbench): void {
    workbench.subscribe((event) => this.listeners.forEach((listener) => listener(event)))
    this.opening.resolve(workbench)
  }

  async dispatch(method: string, input: unknown): Promise<Reply<unknown>> {
    const value = this.hasPassedOn ? undefined : firstViewAnswer(method, input)
    if (value !== undefined) {
      this.patience.refresh()
      return { ok: true, value }
    }
    this.hasPassedOn = true
    this.need.resolve()
    return (await this.opening.promise).dispatch(method, input)
  }

  subscribe(listener: (event: WorkbenchEvent) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }
}

function firstViewAnswer(method: string, input: unknown): unknown {
  if (!isRecord(input)) return undefined
  if (method === 'drafts.get' && input.name === DESIGN_DRAFT) return glanceAtDraft(dataDirectory(), input.name)
  return method === 'sessions.get' && typeof input.id === 'string' ? glanceAtSession(dataDirectory(), input.id) : undefined
}
