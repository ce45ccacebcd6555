import { listed } from '../../../runtime/wording.ts';

/** By scanpy's convention and the usual methods' names. Places on a slide and antibody counts are measured, not fitted. */
const FITTED = /^X_(?!spatial)|pca|umap|tsne|scvi|scanvi|harmony|latent|lsi|emb|diffmap|phate/i;

export function looksFitted(name: string): boolean {
  return FITTED.test(name);
}

/** Names the entries of `obsm` that look fitted. Nothing in a file says on which cells, and it is nearly always all. */
export function embeddingWarnings(obsm: string[], remedy: string): string[] {
  const fitted = obsm.filter(looksFitted);
  if (fitted.length === 0) return [];
  const [are, they] = fitted.length === 1 ? ['is', 'it was'] : ['are', 'they were'];
  return [
    `${listed(fitted)} in obsm ${are} a leak if ${they} fitted on all cells, as is usual: the held-out cells then shaped the training inputs. ${remedy}`,
  ];
}
