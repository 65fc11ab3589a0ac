-- [functions]
abs avg ceil ceiling char_length character_length coalesce concat count cume_dist dense_rank exp extract first_value
floor greatest lag last_value lead least length ln lower ltrim max min mod ntile nullif percent_rank percentile_cont
percentile_disc position power rank replace round row_number rtrim sign sqrt stddev_pop stddev_samp substr substring
sum trim upper var_pop var_samp
