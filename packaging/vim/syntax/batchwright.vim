" Highlighting for Batchwright models.
if exists('b:current_syntax')
  finish
endif

syntax case ignore
syntax sync fromstart
syntax keyword bsmStatement param machine flow split minimize minimise clock dates
syntax keyword bsmStatement wait precede apart together resource hold cut require keep drop column
syntax keyword bsmStatement known assume progress optional
syntax match bsmStatement /\<\(orders\|steps\)\>/
syntax keyword bsmSetting capacity duration setup units separate accepts closed changeover initial
syntax keyword bsmSetting overlap open loading pausable cost uses blocking cleanup complete
syntax keyword bsmWord from by share then weighted to every in max sum consistent permutation
syntax keyword bsmWord at most least per during attended release done sheet until emptied after evenly
syntax keyword bsmWord min ceil floor round
syntax keyword bsmGoal makespan total_completion late_orders max_lateness max_tardiness total_tardiness batches
syntax keyword bsmGoal busy_time changeover_time total_earliness changes
syntax match bsmNumber /\<\d\+\(\.\d*\)\?\>/
syntax match bsmOperator /->\||\|[<>]=/
syntax match bsmString /"\([^"]\|""\)*"/
syntax match bsmComment /#.*/
syntax match bsmRowComment /\(^\|[ \t;{]\)\zs#.*/ contained
syntax region bsmTable matchgroup=bsmStatement start=/^\s*\(orders\|steps\s\+by\s\+\(\k\+\|"[^"]*"\)\)\_s*{/ end=/}/ contains=bsmString,bsmRowComment

highlight default link bsmStatement Statement
highlight default link bsmSetting Type
highlight default link bsmWord Keyword
highlight default link bsmGoal Function
highlight default link bsmNumber Number
highlight default link bsmOperator Operator
highlight default link bsmString String
highlight default link bsmComment Comment
highlight default link bsmRowComment Comment

let b:current_syntax = 'batchwright'
