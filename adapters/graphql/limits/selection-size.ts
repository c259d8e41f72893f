import { type GraphQLResolveInfo, Kind, type SelectionNode } from 'graphql';

interface SelectionSize {
  fields: number;
  /** Of the fields' keys in the answer. */
  characters: number;
}

/** What each item of a list adds to the answer, at any depth. The cost limit has bounded the fragments' spread. */
export function selectionSizeOf({ fieldNodes, fragments }: GraphQLResolveInfo): SelectionSize {
  const size = { fields: 0, characters: 0 };
  const add = (selections: readonly SelectionNode[] = []): void => {
    for (const node of selections) {
      if (node.kind === Kind.FIELD) {
        size.fields++;
        size.characters += (node.alias ?? node.name).value.length;
      }
      add((node.kind === Kind.FRAGMENT_SPREAD ? fragments[node.name.value] : node)?.selectionSet?.selections);
    }
  };
  for (const node of fieldNodes) add(node.selectionSet?.selections);
  return size;
}
