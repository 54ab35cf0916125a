#@if given_horizon
#@include given-horizon
#@else
#@include derived-horizon
#@end
