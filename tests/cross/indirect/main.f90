integer, external :: rank_of_one
if (rank_of_one() /= 1) error stop 'wrong rank'
end
