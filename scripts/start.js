import { launch } from './launch.js'
import { inPreparedCheckout, ROOT } from './prepare-checkout.js'

await inPreparedCheckout((node) => launch(ROOT, node, process.argv.slice(2)))
