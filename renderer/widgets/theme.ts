import { createTheme, type CSSVariablesResolver } from '@mantine/core';
import { type Palette, palettes } from './colours.ts';

const small = { defaultProps: { size: 'xs' } };
const inputs = ['TextInput', 'NumberInput', 'Select', 'MultiSelect', 'NativeSelect', 'Autocomplete', 'TagsInput'];
const toggles = ['Button', 'Checkbox', 'Switch', 'Radio', 'SegmentedControl', 'InputWrapper'];

export const theme = createTheme({
  primaryColor: 'cyan',
  primaryShade: 9,
  defaultRadius: 'sm',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontFamily: 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif',
  fontSizes: { xs: '12px', sm: '13px', md: '13px', lg: '15px', xl: '18px' },
  colors: {
    // prettier-ignore
    dark: ['#dde1e6', '#bcc3cb', '#9aa3ae', '#8a939e', '#3a4048', '#2b3037', '#22262c', '#16191d', '#121417', '#0d0f11'],
  },
  components: {
    ...Object.fromEntries([...inputs, ...toggles].map((name) => [name, small])),
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
    Tooltip: { defaultProps: { openDelay: 400, fz: 'xs', multiline: true, maw: 300 } },
    Modal: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' }, transitionProps: { duration: 0 } } },
    Menu: {
      defaultProps: {
        shadow: 'md',
        transitionProps: { duration: 0 },
        withInitialFocusPlaceholder: false,
        // Mantine returns the focus on a timer, which takes it from a dialog that the chosen item has opened.
        returnFocus: false,
        onClose: () => document.querySelector<HTMLElement>('[aria-haspopup=menu][aria-expanded=true]')?.focus(),
      },
    },
  },
});

function variablesOf(palette: Palette, own: Record<string, string>): Record<string, string> {
  return {
    '--train': palette.train,
    '--valid': palette.valid,
    '--test': palette.test,
    '--dropped': palette.dropped,
    '--unassigned': palette.unassigned,
    '--selection': palette.selection,
    '--line': palette.line,
    '--mantine-color-text': palette.text,
    '--mantine-color-dimmed': palette.dimmed,
    '--mantine-color-placeholder': palette.dimmed,
    '--mantine-color-error': own['--bad'],
    ...own,
  };
}

export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: variablesOf(palettes.light, {
    '--panel': '#f6f7f9',
    '--hover': '#eceff2',
    '--selected': '#dff3f6',
    '--good': '#1d7038',
    '--caution': '#855600',
    '--bad': '#b3243f',
  }),
  dark: variablesOf(palettes.dark, {
    '--panel': '#1b1f24',
    '--hover': '#262b31',
    '--selected': '#14343b',
    '--good': '#6fd08c',
    '--caution': '#e9bd5c',
    '--bad': '#ff8fa3',
  }),
});
