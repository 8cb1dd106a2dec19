import { dataDirectory } from './data-directory'
// oxlint-disable-next-line import/default -- the bundler turns this import into the built file's path
import workerFile from './jobs/worker?modulePath'
import { Workbench } from './workbench'

/** The workbench on the user's database. It loads native code, so hosts import it only when they need it. */
export function openWorkbench(): Workbench {
  return new Workbench({ directory: dataDirectory(), workerFile })
}
