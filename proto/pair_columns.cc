#include "proto/pair_columns.h"

namespace matchprobe {

v1::PairEntry PairAt(const v1::PairColumns& columns, int position) {
  v1::PairEntry pair;
  pair.set_a(columns.ids(columns.a(position)));
  pair.set_b(columns.ids(columns.b(position)));
  pair.set_probability(columns.probability(position));
  if (!columns.weight().empty()) pair.set_weight(columns.weight(position));
  return pair;
}

void SpellOutPairs(v1::PairingContents& contents) {
  const v1::PairColumns& columns = contents.pair_columns();
  for (int i = 0; i < columns.a_size(); ++i) *contents.add_pairs() = PairAt(columns, i);
  contents.clear_pair_columns();
}

}  // namespace matchprobe
