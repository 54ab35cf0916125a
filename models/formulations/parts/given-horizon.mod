#@if plain
param horizon >= 0;   # [H] some best schedule has ended by then; it comes from the hours and the past
#@else
param horizon >= 0;   # [H] [dominance] some best schedule has ended by then
#@end
