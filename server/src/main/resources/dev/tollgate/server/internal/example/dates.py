import datetime
due: datetime.date = datetime.date(2024, 1, 31) + datetime.timedelta(days=30)
due.strftime('%F is a %A')
