autocmd BufRead,BufNewFile *.bsm setfiletype batchwright
