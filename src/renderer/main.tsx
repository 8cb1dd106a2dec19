import '@fontsource-variable/inter/wght.css'
import '@mantine/core/styles.css'
import './shell/layout.css'
import './shell/shell.css'
import { MantineProvider } from '@mantine/core'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { keepDraft } from './shell/draft-keeper'
import { cssVariables, theme } from './shell/theme'

// The views load once the last form is back, so that neither the default form nor its figures ever show.
void keepDraft().then(async () => {
  const { App } = await import('./shell/App')
  createRoot(document.getElementById('root')!).render(
    <StrictMode>
      <MantineProvider theme={theme} cssVariablesResolver={cssVariables} defaultColorScheme="auto">
        <App />
      </MantineProvider>
    </StrictMode>,
  )
})
