/* oxlint-disable import/default -- the bundler turns these imports into the built files' paths */
import { dataDirectory } from './data-directory'
import workerFile from './jobs/worker?modulePath'
import storeFile from './store/store-thread?modulePath'
import { Workbench } from './workbench'

/** The workbench on the user's database. It starts threads, so hosts import it only when they need it. */
export function openWorkbench(): Workbench {
  return new Workbench({ directory: dataDirectory(), workerFile, storeFile })
}
