import { lastSession } from './shell/draft-places'

// This entry is tiny, so that the last form and its session are on their way while the page's own code loads.
void lastSession()

void import('./start')
