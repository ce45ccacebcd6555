/** How public datasets are fetched. What is left out comes from ALIQUOT_DATA_DIR, ALIQUOT_MIRROR and ALIQUOT_OFFLINE. */
export interface DownloadSettings {
  /** Where the files are kept. */
  folder?: string;
  /** The address under which the files lie. */
  mirror?: string;
  /** False never touches the network. */
  download?: boolean;
}
