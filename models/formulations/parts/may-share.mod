#@if families
  and family[j] = family[b]
#@end
#@if one_limit
  and size[j] + size[b] <= capacity + noise};
#@else
  and (forall{c in LIMITS} size[j, c] + size[b, c] <= capacity[c] + noise)};
#@end
